/* What is known of a table while its matrix is being found. Only the table_*.c files use it. The
 * "top" is the first record that could be a row of numbers. */
#ifndef FORMATS_SURVEY_H
#define FORMATS_SURVEY_H

#include "formats/foreign.h"
#include "formats/sample.h"
#include "formats/table.h"

typedef struct {
    const TextFile *file;
    const Dialect *dialect;
    Stated stated;
    Sample sample;
    const Outline *typical;
    int64_t width;      /* selected fields in a row */
    const Outline *top; /* the first record that could be a row */
    const Outline *end;
    int64_t records;
    Passed passed; /* in the whole file */
    Passed gaps;   /* its empty lines and rows without values that lie between rows */
    bool numbered; /* the first fields count up from 0 or 1, to the end of the file */
    Answer header; /* whether `top` is one after all */
} Survey;

/* The record above the top, or with `top_is_header` the top itself. Null if there is none. */
static inline const Outline *survey_header(const Survey *survey, bool top_is_header)
{
    int64_t before = survey->top - survey->sample.record + top_is_header;
    return before > 0 ? &survey->sample.record[before - 1] : NULL;
}

/* The record above the top, if there is one. */
static inline const Outline *survey_heading(const Survey *survey)
{
    return survey_header(survey, false);
}

/* Whether the record has words for the columns, from one side to the other. */
bool survey_is_header(const Survey *survey, const Outline *record);

/* Whether the record is a title or a header, if nothing before it is a row. */
bool survey_is_heading(const Survey *survey, const Outline *record);

/* Whether the top gives the size of the records after it, as many programs write first. */
bool survey_top_is_size(const Survey *survey);

/* Whether the top's numbers are all years, and no other sampled row has one. */
bool survey_top_alone_has_years(const Survey *survey);

/* These tell whether the top is a header, and whether the first column names the rows. Each obeys
 * the user's option, and gives ANSWER_OPEN where the file could be read either way. */
Answer survey_judge_header(const Survey *survey);
Answer survey_judge_names(const Survey *survey, bool top_is_header);

/* Whether the sample's first column names the rows, by its contents alone. */
Answer survey_judge_first_column(const Survey *survey, bool top_is_header);

/* Adds to `notes` what the matrix leaves out, with a warning for any of it that could be data. */
void survey_note_skipped(const Survey *survey, const Table *table, Text *notes);

/* Warns of what the table takes as data, but could be labels. Fails only if reading does. */
bool survey_note_labels(const Survey *survey, const Table *table, Text *notes, Error *error);

/* The part of that which concerns columns. The matrix's first row must be in the sample. */
bool survey_note_columns(const Survey *survey, const Table *table, Text *notes, Error *error);

#endif
