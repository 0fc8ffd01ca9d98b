/* Tells a table's matrix from its title, its header and its row names. */
#include "formats/table.h"

#include "base/integer.h"
#include "formats/sample.h"

typedef struct {
    const TextFile *file;
    Sample sample;
    int64_t width;      /* fields in a record of the body */
    const Outline *top; /* the first record that could be a row */
    const Outline *end;
    int64_t records;
    Passed passed;
    bool headless; /* as the user says */
    bool numbered; /* the first fields count up from 0 or 1, to the end of the file */
    Answer header; /* whether `top` is one after all */
    Answer names;
} Survey;

static bool has_numbers(const Outline *record)
{
    return record->numbers > 0 || record->first == FIELD_NUMBER;
}

/* That of most records with numbers, or of the earliest of them. */
static int64_t common_width(const Survey *survey)
{
    int64_t width = 0, most = 0;
    for (const Outline *it = survey->sample.record; it < survey->end; it++) {
        int64_t votes = 0;
        for (const Outline *other = it; other < survey->end; other++)
            votes += has_numbers(other) && other->fields == it->fields
                         ? 2 + (other->texts == 0 && other->first != FIELD_TEXT)
                         : 0;
        width = votes > most ? it->fields : width;
        most = max(most, votes);
    }
    return width;
}

/* A title may hold a number, but not in a row's shape. */
static bool is_heading(const Survey *survey, const Outline *record)
{
    bool worded = record->texts > 0 || record->first == FIELD_TEXT;
    bool under_header = record > survey->sample.record && record[-1].texts > 0 &&
                        record[-1].last_filled + 2 >= survey->width;
    bool is_bad_row = record->fields == survey->width &&
                      (survey->headless ||
                       (under_header && record->spoiled > 0 && record->spoiled == record->texts));
    if (!worded || is_bad_row || !has_numbers(record))
        return worded && !is_bad_row;
    return !under_header &&
           (record->fields != survey->width || record->texts > record->numbers + 1);
}

static bool find_top(Survey *survey, Error *error)
{
    survey->end = survey->sample.record + survey->sample.count;
    survey->width = common_width(survey);
    survey->top = survey->sample.record;
    while (survey->top < survey->end && is_heading(survey, survey->top))
        survey->top++;
    return (survey->top < survey->end && survey->width > survey->sample.margin) ||
           fail(error, STATUS_USAGE,
                "%s has no row of numbers%s\nif its fields are parted in an unusual way, give "
                "--delimiter",
                survey->file->path, survey->sample.count == MOST_SAMPLED ? " near its start" : "");
}

/* The record above the top, if there is one. */
static const Outline *heading(const Survey *survey)
{
    return survey->top > survey->sample.record ? survey->top - 1 : NULL;
}

/* Columns that end every record empty are a spreadsheet's, and not the matrix's. */
static int64_t filled_width(const Survey *survey)
{
    const Outline *header = heading(survey);
    int64_t last = survey->top->last_filled;
    for (const Outline *it = survey->top; it < survey->end; it++)
        if (it->last_filled > last)
            return survey->width;
    bool headed = header && header->fields == survey->width && header->texts > 0;
    return min(max(last, headed ? header->last_filled : 0) + 1, survey->width);
}

static bool read_first_field(Stream *stream, const Sample *sample, Field *field, Error *error)
{
    field->last = false;
    for (int64_t i = 0; i <= sample->margin && !field->last; i++)
        if (!field_read(stream, sample->delimiter, field, error))
            return false;
    return true;
}

/* The top may be a header, so the numbering is judged from the record after it. */
static bool count_records(Survey *survey, Error *error)
{
    const Sample *sample = &survey->sample;
    int64_t second = survey->top + 1 - sample->record;
    int64_t start = second < sample->count ? sample->record[second].first_whole : -1;
    survey->numbered = start >= 0 && start <= 2;
    Stream stream;
    Field field;
    stream_open(survey->file, &stream);
    bool ok = true;
    for (; ok && record_find(&stream, sample->delimiter, &survey->passed); survey->records++) {
        field.last = false;
        if (survey->numbered && survey->records >= second) {
            ok = read_first_field(&stream, sample, &field, error);
            survey->numbered = ok && field_whole(&field) == start + survey->records - second;
        }
        ok = ok && (field.last || record_skip(&stream, sample->delimiter, error));
    }
    return stream_close(&stream, ok, error);
}

static bool is_named(const Outline *record)
{
    return record->numbers > 0 &&
           (record->first == FIELD_TEXT ||
            (record->first_quoted && record->quoted == 0 && record->first_whole >= 0));
}

static bool is_all_whole(const Outline *record)
{
    return record->wholes == record->numbers && record->wholes > 0 && record->texts == 0;
}

/* pandas heads its columns 0, 1, 2, and people head them with years. */
static Answer judge_numbers(const Outline *top, const Outline *next)
{
    if (top->first_quoted && top->quoted + 1 == top->fields && !next->first_quoted &&
        next->quoted == 0)
        return ANSWER_YES;
    if (top->years > 0 && top->years + 1 == top->fields && next->years < top->years)
        return ANSWER_OPEN;
    if (top->fields == 1)
        return top->first_whole == 0 && next->first_whole < 0 ? ANSWER_OPEN : ANSWER_NO;
    bool counts = top->counts_up && top->wholes > 0 && top->first_whole + 1 == top->second_whole;
    return counts && (top->first_whole == 0 || (top->first_whole > 1000 && !next->counts_up))
               ? ANSWER_OPEN
               : ANSWER_NO;
}

static Answer judge_header(const Survey *survey)
{
    const Outline *top = survey->top, *next = top + 1;
    if (next == survey->end ||
        (top > survey->sample.record && top[-1].texts > 0 && top[-1].fields + 1 >= survey->width))
        return ANSWER_NO;
    bool counts = top->counts_up && top->wholes > 0;
    if (counts && top->fields + 1 == survey->width && top->first_whole == 0)
        return ANSWER_YES;
    if (top->first_empty)
        return counts || is_named(next) || survey->numbered ? ANSWER_YES : ANSWER_NO;
    if (top->first == FIELD_TEXT)
        return counts || (is_all_whole(top) && !is_all_whole(next)) ? ANSWER_OPEN : ANSWER_NO;
    return judge_numbers(top, next);
}

/* A column that numbers the rows is their names if the header has no word for it. */
static Answer judge_names(const Survey *survey, bool top_is_header)
{
    const Outline *first = survey->top + top_is_header, *last = survey->end - 1;
    const Outline *header = top_is_header ? survey->top : heading(survey);
    if (first > last || survey->width - survey->sample.margin < 2)
        return ANSWER_NO;
    if ((is_named(first) && is_named(first + (first < last))) ||
        (header && header->first_empty && header->fields == survey->width))
        return ANSWER_YES;
    int64_t rows = survey->records - (first - survey->sample.record);
    bool unheaded = header && header->fields + 1 == survey->width && header->fields > 1;
    if (unheaded && !survey->numbered && header->numbers == 0 && first->first_whole >= 0 &&
        last->first_whole >= 0)
        return ANSWER_OPEN;
    if (!survey->numbered || first == last || first->first_whole + 1 != first[1].first_whole ||
        first->first_whole < 0 || first->first_whole > 1 || rows + !first->first_whole < 3)
        return ANSWER_NO;
    return unheaded ? ANSWER_YES : ANSWER_OPEN;
}

static Table table_with(const Survey *survey, bool header, bool named)
{
    Table table = {.delimiter = survey->sample.delimiter,
                   .skipped = survey->top - survey->sample.record + header,
                   .margin = survey->sample.margin + named,
                   .named = named};
    table.rows = survey->records - table.skipped;
    table.columns = max(filled_width(survey) - table.margin, 0);
    return table;
}

static bool allows(Answer answer, bool yes)
{
    return answer == ANSWER_OPEN || (answer == ANSWER_YES) == yes;
}

/* Counts the readings that the answers allow, and those of them that the job could use. The last
 * that fits, or else the first, is left in `table`. */
static bool is_settled(Survey *survey, Expectation expectation, Table *table)
{
    int allowed = 0, fitting = 0;
    for (int header = 0; header < 2; header++) {
        Answer names = survey->names ? survey->names : judge_names(survey, header);
        for (int named = 0; named < 2 && allows(survey->header, header); named++) {
            if (!allows(names, named))
                continue;
            Table it = table_with(survey, header, named);
            bool fits = expectation.square
                            ? it.rows == it.columns
                            : !expectation.right_sides || it.rows == expectation.rows;
            *table = fits || !allowed ? it : *table;
            allowed++;
            fitting += fits;
        }
    }
    return allowed == 1 || fitting <= 1;
}

static bool refuse_doubt(const Survey *survey, Error *error)
{
    if (survey->header == ANSWER_OPEN)
        return fail_at(error, survey->file->path, survey->top->line,
                       "this line may be a header, or a row of numbers\n"
                       "say which: --header yes or --header no");
    return fail(error, STATUS_USAGE,
                "the first column of %s may name its rows, or be numbers\n"
                "say which: --row-names yes or --row-names no",
                survey->file->path);
}

/* 1,5 is two whole numbers, or one with a decimal comma. Only where a single column is likely is
 * that in doubt. */
static bool check_commas(const Survey *survey, Expectation expectation, Error *error)
{
    const Outline *header = heading(survey);
    bool doubtful = survey->sample.delimiter == ',' && survey->width == 2 &&
                    (header ? header->fields == 1 : expectation.right_sides) &&
                    !survey->top->first_empty;
    for (const Outline *it = survey->top; it < survey->end; it++)
        doubtful = doubtful && it->first_plain && it->fractions == it->fields - 1;
    return !doubtful || fail_at(error, survey->file->path, survey->top->line,
                                "its comma may part two columns, or be a decimal mark\n"
                                "say which: --delimiter comma or --decimal comma");
}

static void add_item(Text *list, const char *item)
{
    text_add(list, "%s%s", list->length ? ", " : "", item);
}

static void note_skipped(const Survey *survey, const Table *table, Text *notes)
{
    Text list = {0};
    if (table->skipped > 0) {
        int64_t first = survey->sample.record[0].line,
                last = survey->sample.record[table->skipped - 1].line;
        if (first == last)
            text_add(&list, "line %" PRId64 " as a header or title", first);
        else
            text_add(&list, "lines %" PRId64 " to %" PRId64 " as a title and header", first, last);
    }
    if (table->named)
        add_item(&list, "the first column as row names");
    if (survey->sample.margin > 0 || filled_width(survey) < survey->width)
        add_item(&list, "empty columns at its edge");
    if (survey->passed.comments > 0)
        add_item(&list, "comments");
    if (survey->passed.empty > 0)
        add_item(&list, "empty lines");
    if (survey->passed.without_values > 0)
        text_add(&list, "%s%" PRId64 " row%s with no values", list.length ? ", " : "",
                 survey->passed.without_values, survey->passed.without_values == 1 ? "" : "s");
    if (list.length > 0)
        text_add(notes, "%s is %" PRId64 " × %" PRId64 "; skipped %s\n", survey->file->path,
                 table->rows, table->columns, text_string(&list));
    text_free(&list);
}

/* --header yes is met by a header of words. Without one, it takes the first row of numbers. */
static Answer settle_header(const Survey *survey, Answer given)
{
    const Outline *above = heading(survey);
    Answer judged = judge_header(survey);
    if (given == ANSWER_YES && judged == ANSWER_NO && above &&
        above->last_filled + 2 >= survey->width && (above->texts > 0 || survey->width == 1))
        return ANSWER_NO;
    return given ? given : judged;
}

bool table_survey(const TextFile *file, const Dialect *dialect, Expectation expectation,
                  Table *table, Text *notes, Error *error)
{
    Survey survey = {
        .file = file, .names = dialect->row_names, .headless = dialect->header == ANSWER_NO};
    if (!sample_take(file, dialect->delimiter, dialect->decimal == ',', &survey.sample, error) ||
        !find_top(&survey, error) ||
        (!dialect->delimiter && !dialect->decimal && !check_commas(&survey, expectation, error)) ||
        !count_records(&survey, error))
        return false;
    survey.header = settle_header(&survey, dialect->header);
    if (!is_settled(&survey, expectation, table))
        return refuse_doubt(&survey, error);
    table->decimal = dialect->decimal;
    note_skipped(&survey, table, notes);
    return shape_check(file->path, table->rows, table->columns, error);
}
