/* Warns of rows and columns that a table's matrix takes as data, but that look like labels. */
#include "formats/survey.h"

#include <math.h>

/* Whether the top is 1, 2, 3 or long numbers, and the next row is not. */
static bool top_is_ids(const Outline *top)
{
    const Series *values = &top->values, *next = &top[1].values;
    if (top->first != FIELD_NUMBER || values->count < 2 || !series_is_whole(values))
        return false;
    return (values->count > 2 && values->consecutive == values->count && !series_is_whole(next)) ||
           (values->least >= 1000 && values->round < values->count && top[1].long_wholes == 0 &&
            (outline_is_whole(top) || next->most < 1000));
}

static bool top_is_years(const Survey *survey)
{
    const Series *values = &survey->top->values, *next = &survey->top[1].values;
    if (values->years < values->count || survey->width < 2)
        return false;
    if (series_is_near_years(next) && !series_is_even(values))
        return false;
    return survey_top_alone_has_years(survey) ||
           (series_is_ordered(values) && next->years < next->count &&
            (values->count > 2 || next->years == 0));
}

/* Whether the top could be the points of an axis, such as wavelengths. The fewer they are, the
 * further they must lie from the other rows. */
static bool top_is_axis(const Survey *survey)
{
    const Outline *top = survey->top;
    const Series *values = &top->values;
    double least = INFINITY, most = -INFINITY;
    for (const Outline *it = top + 1; it < survey->end; it++) {
        least = fmin(least, it->values.least);
        most = fmax(most, it->values.most);
    }
    bool is_even = values->count > 2 && series_is_even(values) && !series_is_even(&top[1].values);
    bool is_named = top->first == FIELD_TEXT;
    if (is_even && (values->count > (is_named ? 3 : 4) || values->least > most))
        return true;
    return is_named && series_is_ordered(values) && survey->end - top > 2 &&
           values->least > 10 * fmax(most, -least);
}

/* pandas writes a line for each level of its columns' names. Outer names then repeat, and every
 * such line leaves the corner empty. */
static bool top_is_second_header(const Outline *above, const Outline *top)
{
    const Series *values = &top->values, *next = &top[1].values;
    if (above->first_empty && top->first_empty && !top[1].first_empty)
        return true;
    return above->repeats_name && ((series_is_whole(values) && !series_is_whole(next)) ||
                                   (values->first_recurs && !next->first_recurs));
}

static void warn_of_top(const Survey *survey, const char *path, Text *notes)
{
    const Outline *top = survey->top, *above = survey_heading(survey);
    bool is_headed = above && survey_is_header(survey, above);
    if (is_headed && top_is_second_header(above, top))
        text_add(notes,
                 "warning: %s:%" PRId64 " is multiplied as data, but may be a second header\n"
                 "if it is one, give --skip-lines %" PRId64 "; if the header ends above it, "
                 "--header yes\n",
                 path, top->line, top->line);
    if (!is_headed && (survey_top_is_size(survey) || top_is_ids(top) || top_is_years(survey) ||
                       top_is_axis(survey)))
        text_add(notes,
                 "warning: %s:%" PRId64 " is multiplied as data, but may be a header\n"
                 "say which: --header yes or --header no\n",
                 path, top->line);
}

bool survey_note_labels(const Survey *survey, const Table *table, Text *notes, Error *error)
{
    const Outline *first = survey->sample.record + table->skipped;
    if (first >= survey->end || survey->stated.is_bare)
        return true;
    if (first == survey->top && first + 1 < survey->end && !survey->dialect->header)
        warn_of_top(survey, table->file.path, notes);
    return survey_note_columns(survey, table, notes, error);
}
