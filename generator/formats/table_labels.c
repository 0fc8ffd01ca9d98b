/* Warns of rows and columns that a table's matrix takes as data, but that look like labels. */
#include "formats/survey.h"

#include <stdio.h>

enum { MOST_SUSPECTS = 16, SHOWN_BYTES = 40 };

/* A column whose name suggests IDs or times. */
typedef struct {
    int64_t field;
    Heading heading;
    char name[SHOWN_BYTES + 1];
    bool is_whole; /* in every sampled row */
} Suspect;

typedef struct {
    Suspect at[MOST_SUSPECTS];
    int count;
} Suspects;

/* A line of a row's width, or R's header that is one shorter, replaces any earlier header. */
static bool read_header(Stream *stream, const Table *table, Suspects *suspects, Error *error)
{
    Suspects found = {0};
    Field field;
    int64_t fields = 0;
    for (field.last = false; !field.last; fields++) {
        if (!field_read(stream, table->delimiter, &field, error))
            return false;
        Heading heading = heading_of(field.text);
        if (heading == HEADS_DATA || found.count == MOST_SUSPECTS)
            continue;
        Suspect *suspect = &found.at[found.count++];
        *suspect = (Suspect){fields, heading, .is_whole = true};
        snprintf(suspect->name, sizeof suspect->name, "%.40s", quotable(field.text));
    }
    for (int i = 0; i < found.count; i++)
        found.at[i].field += table->width - fields;
    if (found.count > 0 && (fields == table->width || fields + 1 == table->width))
        *suspects = found;
    return true;
}

static bool read_row(Stream *stream, const Table *table, Suspects *suspects, Error *error)
{
    Field field;
    field.last = false;
    for (int64_t i = 0; !field.last; i++) {
        if (!field_read(stream, table->delimiter, &field, error))
            return false;
        for (Suspect *it = suspects->at; it < suspects->at + suspects->count; it++)
            it->is_whole = it->is_whole && (it->field != i || field_whole(&field) >= 0);
    }
    return true;
}

/* The header may be a comment, as NumPy writes it. Other comments need not split into fields. */
static bool find_suspects(const Survey *survey, const Table *table, Suspects *suspects,
                          Error *error)
{
    const Outline *first = survey->sample.record + table->skipped;
    Stream stream;
    stream_open(&table->file, &stream);
    while (line_find(&stream) && stream.line < first->line)
        if (!read_header(&stream, table, suspects, &(Error){0}))
            stream_skip_line(&stream);
    bool ok = true;
    for (const Outline *it = first; ok && suspects->count > 0 && it < survey->end; it++)
        ok = !record_find(&stream, table->delimiter, NULL) ||
             read_row(&stream, table, suspects, error);
    return stream_close(&stream, ok, error);
}

/* Whether the first column holds years, a run of numbers, or long numbers beside fractions. */
static bool first_column_is_labels(const Outline *first, const Outline *end)
{
    bool years = true, counts = end - first >= 3, long_ones = true, fractions = false;
    for (const Outline *it = first; it < end; it++) {
        years = years && is_year(it->first_whole);
        counts = counts && first->first_whole >= 0 &&
                 it->first_whole == first->first_whole + (it - first);
        long_ones = long_ones && it->first_whole >= 1000 && it->long_wholes == 0;
        fractions = fractions || it->wholes < it->numbers;
    }
    return end - first >= 2 && first->fields > 1 &&
           (long_ones || (years && fractions) ||
            (counts && (fractions || first->long_wholes == 0) &&
             first->second_whole != first->first_whole + 1));
}

/* Whether the first row is 1, 2, 3 or long numbers, and the second is not. */
static bool first_row_is_labels(const Survey *survey)
{
    const Outline *top = survey->top, *next = top + 1;
    if (next >= survey->end || top->fields < 2 || !outline_is_whole(top))
        return next < survey->end && survey_top_is_size(survey);
    bool counts = top->counts_up && top->first_whole + 1 == top->second_whole && top->fields > 2;
    return survey_top_is_size(survey) || (counts && !outline_is_whole(next)) ||
           (top->long_wholes + 1 == top->fields && top->first_whole >= 1000 &&
            next->long_wholes == 0);
}

static void warn_of_column(const Table *table, int64_t field, const char *name, Text *notes)
{
    text_add(notes,
             "warning: column %" PRId64 " of %s%s%s%s is multiplied as data, but may hold IDs or "
             "years\n",
             field + 1, table->file.path, *name ? ", '" : "", name, *name ? "'," : "");
    if (field == 0)
        text_add(notes, "say which: --row-names yes or --row-names no\n");
    else
        text_add(notes, "leave it out with --drop, or name the data with --columns\n");
}

bool survey_note_labels(const Survey *survey, const Table *table, Text *notes, Error *error)
{
    const Dialect *dialect = survey->dialect;
    const Outline *first = survey->sample.record + table->skipped, *above = survey_heading(survey);
    Suspects suspects = {0};
    if (first >= survey->end)
        return true;
    if (first == survey->top && !dialect->header && !(above && survey_is_header(survey, above)) &&
        first_row_is_labels(survey))
        text_add(notes,
                 "warning: %s:%" PRId64 " is multiplied as data, but may be a header\n"
                 "say which: --header yes or --header no\n",
                 table->file.path, first->line);
    if (dialect->columns)
        return true;
    if (!find_suspects(survey, table, &suspects, error))
        return false;
    bool first_is_settled =
        table->margin > 0 || dialect->row_names || selection_place(&table->selection, 0) != 0;
    for (const Suspect *it = suspects.at; it < suspects.at + suspects.count; it++) {
        if (!it->is_whole || selection_place(&table->selection, it->field) < table->margin ||
            (it->field == 0 && first_is_settled))
            continue;
        warn_of_column(table, it->field, it->name, notes);
        first_is_settled = first_is_settled || it->field == 0;
    }
    if (!first_is_settled && first_column_is_labels(first, survey->end))
        warn_of_column(table, 0, "", notes);
    return true;
}
