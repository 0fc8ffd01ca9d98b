/* Tells a table's rows from its title and its header, and its values from its row names. */
#include "formats/survey.h"

static bool is_named(const Outline *record)
{
    return record->numbers > 0 &&
           (record->first == FIELD_TEXT ||
            (record->first_quoted && record->quoted == 0 && record->first_whole >= 0));
}

bool survey_is_header(const Survey *survey, const Outline *record)
{
    bool only_column = survey->width == 1 && survey->typical->all_fields > 1;
    return record->line == survey->sample.selection->header_line ||
           (record->last_filled + 2 >= survey->width &&
            (record->texts > 0 || (only_column && record->first == FIELD_TEXT)));
}

static bool is_under_header(const Survey *survey, const Outline *record)
{
    return record > survey->sample.record && survey_is_header(survey, record - 1);
}

/* A record of a row's width is a row, however bad its values, unless some are words. */
static bool is_bad_row(const Survey *survey, const Outline *record)
{
    bool under_header = is_under_header(survey, record);
    if (record->fields != survey->width)
        return false;
    if (survey->dialect->header == ANSWER_NO)
        return true;
    if (record->texts > 0)
        return under_header && record->spoiled == record->texts;
    if (record->bad + record->missing > 0 || (record->first == FIELD_BAD && survey->width == 1))
        return true;
    return under_header &&
           (record->first != FIELD_TEXT || (record + 1 < survey->end && is_named(record + 1)));
}

/* A title may hold a number, but not in a row's shape. */
bool survey_is_heading(const Survey *survey, const Outline *record)
{
    if (record->line <= survey->sample.selection->header_line)
        return true;
    bool worded = record->texts + record->bad > 0 || record->first == FIELD_TEXT ||
                  record->first == FIELD_BAD ||
                  (record->first_filled == INT64_MAX && record->others_are_words);
    if (!worded || is_bad_row(survey, record))
        return false;
    return !outline_has_numbers(record) ||
           (!is_under_header(survey, record) &&
            (record->fields != survey->width || record->texts > record->numbers + 1));
}

bool survey_top_is_size(const Survey *survey)
{
    const Outline *top = survey->top;
    int64_t after = survey->records - (top - survey->sample.record) - 1;
    if (top->first_whole < 0 || top->wholes + 1 != top->fields || top->fields > 3)
        return false;
    if (top->fields == 3)
        return top->last_whole == after && top[1].first_whole >= 0 && top[1].second_whole >= 0 &&
               top[1].first_whole <= top->first_whole && top[1].second_whole <= top->second_whole;
    return top->first_whole == after && (top->fields == 1 || top->second_whole == 2);
}

bool survey_top_alone_has_years(const Survey *survey)
{
    for (const Outline *it = survey->top + 1; it < survey->end; it++)
        if (it->values.years > 0)
            return false;
    const Series *values = &survey->top->values;
    return values->count > 0 && values->years == values->count;
}

static bool has_fractions(const Outline *record)
{
    return record->wholes < record->numbers ||
           (record->first == FIELD_NUMBER && !record->first_plain);
}

/* pandas heads its columns 0, 1, 2, and people head them with years or IDs. */
static Answer judge_numbers(const Survey *survey)
{
    const Outline *top = survey->top, *next = top + 1;
    if (top->first_quoted && top->quoted + 1 == top->fields && !next->first_quoted &&
        next->quoted == 0)
        return ANSWER_YES;
    if ((top->years > 0 && top->years + 1 == top->fields && next->years < top->years) ||
        (survey_top_is_size(survey) && has_fractions(next)))
        return ANSWER_OPEN;
    if (top->fields == 1)
        return top->first_whole == 0 && next->first_whole < 0 ? ANSWER_OPEN : ANSWER_NO;
    bool counts = top->counts_up && top->wholes > 0 && top->first_whole + 1 == top->second_whole;
    return counts && (top->first_whole == 0 || (top->first_whole > 1000 && !next->counts_up))
               ? ANSWER_OPEN
               : ANSWER_NO;
}

/* An empty first field in the header stands above row names, unless it is a missing value in a row
 * of numbers. */
static Answer judge_corner(const Survey *survey)
{
    const Outline *top = survey->top, *next = top + 1;
    bool counts = top->counts_up && top->wholes > 0;
    if (is_named(next) || survey->numbered || (counts && top->second_whole == 0))
        return ANSWER_YES;
    if (counts)
        return next->first_whole >= 0 && top->wholes > 1 ? ANSWER_YES : ANSWER_OPEN;
    return series_is_whole(&top->values) || series_is_ordered(&top->values) ? ANSWER_OPEN
                                                                            : ANSWER_NO;
}

/* A word and then numbers may be a row with its name, or a header with a word for the names. */
static Answer judge_named_top(const Outline *top)
{
    bool heads_ids = top->first_heading == HEADS_IDS;
    if ((top->counts_up && top->wholes > 0) || (heads_ids && series_is_ordered(&top->values)))
        return ANSWER_OPEN;
    return outline_is_whole(top) && (heads_ids || !outline_is_whole(top + 1)) ? ANSWER_OPEN
                                                                              : ANSWER_NO;
}

static Answer judge_top(const Survey *survey)
{
    const Outline *top = survey->top, *next = top + 1, *above = survey_heading(survey);
    if (next == survey->end || survey->sample.selection->header_line ||
        (above && (above->texts > 0 || survey_is_header(survey, above)) &&
         above->fields + 1 >= survey->width))
        return ANSWER_NO;
    bool counts = top->counts_up && top->wholes > 0;
    if (counts && top->all_fields + 1 == survey->typical->all_fields && top->first_whole == 0)
        return ANSWER_YES;
    if (top->first_empty)
        return judge_corner(survey);
    if (!outline_has_numbers(top) && (top->bad > 0 || top->first == FIELD_BAD))
        return above && survey->width == 1 ? ANSWER_NO : ANSWER_OPEN;
    Answer judged = top->first == FIELD_TEXT ? judge_named_top(top) : judge_numbers(survey);
    bool is_years = series_is_ordered(&top->values) && survey_top_alone_has_years(survey);
    return judged == ANSWER_NO && is_years ? ANSWER_OPEN : judged;
}

/* A header of words satisfies --header yes. If there is none, the first row of numbers becomes the
 * header. */
Answer survey_judge_header(const Survey *survey)
{
    const Outline *above = survey_heading(survey);
    Answer given = survey->dialect->header, judged = judge_top(survey);
    bool has_words = survey->sample.selection->header_line ||
                     (above && above->last_filled + 2 >= survey->width &&
                      (above->texts > 0 || survey->width == 1));
    if (given == ANSWER_YES && judged == ANSWER_NO && has_words)
        return ANSWER_NO;
    return given ? given : judged;
}

/* A summary of the first fields of the sampled rows. */
typedef struct {
    int64_t rows, words, bad, numbers, wholes, padded, fractions;
    bool words_differ;
} FirstColumn;

static FirstColumn count_first_column(const Outline *first, const Outline *end)
{
    FirstColumn column = {.rows = end - first};
    uint64_t word = 0;
    for (const Outline *it = first; it < end; it++) {
        column.words += is_named(it);
        column.bad += it->first == FIELD_BAD;
        column.numbers += it->first == FIELD_NUMBER && !is_named(it);
        column.wholes += it->first_is_whole;
        column.fractions += it->first_has_fraction;
        word = word ? word : it->first_hash;
        column.words_differ |= is_named(it) && it->first_hash != word;
        column.padded += it->first_padded;
    }
    return column;
}

/* Measurements may be mostly a word such as ND. A fraction gives them away, as does any value
 * beside a word that never changes. */
static bool may_be_measured(FirstColumn column)
{
    return column.fractions > 0 || (!column.words_differ && column.numbers + column.bad > 0);
}

/* R's header has no word for the rows' names. */
static bool is_one_short(const Survey *survey, const Outline *header)
{
    return header && header->all_fields + 1 == survey->typical->all_fields &&
           header->all_fields > 1;
}

/* A column that numbers the rows is their names if the header has no word for it. */
static Answer judge_wholes(const Survey *survey, const Outline *header, const Outline *first,
                           FirstColumn column)
{
    int64_t rows = survey->records - (first - survey->sample.record);
    bool unheaded = is_one_short(survey, header);
    bool counts = survey->numbered && column.rows > 1 && first->first_whole >= 0 &&
                  first->first_whole <= 1 && first->first_whole + 1 == first[1].first_whole &&
                  rows + !first->first_whole >= 3;
    if (counts)
        return unheaded ? ANSWER_YES : ANSWER_OPEN;
    if (unheaded)
        return header->numbers == 0 ? ANSWER_OPEN : ANSWER_NO;
    bool is_id = header && header->fields == survey->width && header->first_heading == HEADS_IDS;
    return is_id || column.padded > 0 ? ANSWER_OPEN : ANSWER_NO;
}

Answer survey_judge_first_column(const Survey *survey, bool top_is_header)
{
    const Outline *first = survey->top + top_is_header;
    const Outline *header = survey_header(survey, top_is_header);
    if (first >= survey->end || survey->width - survey->sample.margin < 2)
        return ANSWER_NO;
    if (header && header->first_empty && header->fields == survey->width &&
        header->all_fields == survey->typical->all_fields)
        return ANSWER_YES;
    FirstColumn column = count_first_column(first, survey->end);
    if (column.wholes == column.rows && column.words == 0)
        return judge_wholes(survey, header, first, column);
    if (column.words > column.bad + column.numbers)
        return may_be_measured(column) && !is_one_short(survey, header) ? ANSWER_OPEN : ANSWER_YES;
    bool starts_named = is_named(first) && is_named(first + (column.rows > 1));
    return starts_named || column.bad > column.numbers ? ANSWER_OPEN : ANSWER_NO;
}

/* --row-names speaks of the file's first column. Where --columns has chosen the columns, or --drop
 * has taken that one, only words are names. */
Answer survey_judge_names(const Survey *survey, bool top_is_header)
{
    const Selection *selection = survey->sample.selection;
    bool starts_file = selection_place(selection, 0) == 0;
    if (selection->reorders && selection->range[0].place != 0)
        return ANSWER_NO;
    if (survey->dialect->row_names && starts_file)
        return survey->dialect->row_names;
    Answer judged = survey_judge_first_column(survey, top_is_header);
    if (starts_file && !survey->dialect->columns)
        return judged;
    const Outline *first = survey->top + top_is_header;
    return judged == ANSWER_YES && is_named(first) ? ANSWER_YES : ANSWER_NO;
}
