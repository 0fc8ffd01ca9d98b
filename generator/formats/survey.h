/* What is known of a table while its matrix is being found. Only the table_*.c files use it. The
 * "top" is the first record that could be a row of numbers. */
#ifndef FORMATS_SURVEY_H
#define FORMATS_SURVEY_H

#include "formats/sample.h"
#include "formats/table.h"

typedef struct {
    const TextFile *file;
    const Dialect *dialect;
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

/* The record above the top, if there is one. */
static inline const Outline *survey_heading(const Survey *survey)
{
    return survey->top > survey->sample.record ? survey->top - 1 : NULL;
}

/* Whether the record has words for the columns, from one side to the other. */
bool survey_is_header(const Survey *survey, const Outline *record);

/* Whether the record is a title or a header, if nothing before it is a row. */
bool survey_is_heading(const Survey *survey, const Outline *record);

/* Whether the top gives the size of the records after it, as many programs write first. */
bool survey_top_is_size(const Survey *survey);

/* These tell whether the top is a header, and whether the first column names the rows. Each obeys
 * the user's option, and gives ANSWER_OPEN where the file could be read either way. */
Answer survey_judge_header(const Survey *survey);
Answer survey_judge_names(const Survey *survey, bool top_is_header);

/* Adds to `notes` what the matrix leaves out, with a warning for any of it that could be data. */
void survey_note_skipped(const Survey *survey, const Table *table, Text *notes);

/* Warns of what the table takes as data, but could be labels. Fails only if reading does. */
bool survey_note_labels(const Survey *survey, const Table *table, Text *notes, Error *error);

#endif
