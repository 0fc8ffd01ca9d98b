/* Finds a table's matrix: samples the records, counts them, and settles how they are read. */
#include "formats/survey.h"

#include "base/integer.h"
#include "formats/ending.h"

/* Whether each record is one field longer than the one before, as in a triangle. */
static bool is_triangle(const Sample *sample)
{
    for (int64_t i = 0; i < sample->count; i++)
        if (sample->record[i].fields != i + 1 || sample->record[i].numbers != i)
            return false;
    return sample->count > 1 && sample->record[0].first == FIELD_NUMBER;
}

static bool refuse_no_rows(const Survey *survey, Error *error)
{
    bool is_cut = survey->sample.count == MOST_SAMPLED;
    return fail(error, STATUS_USAGE,
                "%s has no row of numbers%s\nif its fields are parted in an unusual way, give "
                "--delimiter; if some columns are text, --drop%s",
                survey->file->path, is_cut ? " near its start" : "",
                is_cut ? "; if the table starts later, --skip-lines" : "");
}

static bool take_sample(Survey *survey, const Table *table, Error *error)
{
    if (!sample_take(survey->file, table->delimiter, &table->selection, &survey->sample, error))
        return false;
    survey->end = survey->sample.record + survey->sample.count;
    survey->typical = sample_typical(&survey->sample);
    return survey->typical || refuse_no_rows(survey, error);
}

static bool find_top(Survey *survey, Error *error)
{
    survey->width = survey->typical->fields;
    survey->top = survey->sample.record;
    while (survey->top < survey->end && survey_is_heading(survey, survey->top))
        survey->top++;
    return (survey->top < survey->end && survey->width > survey->sample.margin) ||
           refuse_no_rows(survey, error);
}

static bool refuse_doubt(const Survey *survey, Error *error)
{
    if (survey->header == ANSWER_OPEN)
        return fail_at(error, survey->file->path, survey->top->line,
                       "this line may be %s, or a row of values\n"
                       "say which: --header yes or --header no",
                       survey_top_is_size(survey) ? "a header that gives the size" : "a header");
    return fail(error, STATUS_USAGE,
                "the first column of %s may name its rows, or be values\n"
                "say which: --row-names yes or --row-names no",
                survey->file->path);
}

/* A header of numbers, and the rows' names, may show only in the columns that a selection leaves
 * out. */
static bool judge_whole_rows(Survey *survey, Table *table, Error *error)
{
    Selection *selection = &table->selection;
    if (!find_top(survey, &(Error){0}))
        return true;
    survey->header = selection->header_line ? ANSWER_NO : survey_judge_header(survey);
    if (survey->header == ANSWER_YES)
        selection->header_line = survey->top->line;
    Answer names = survey->dialect->row_names;
    names = names ? names : survey_judge_first_column(survey, survey->header == ANSWER_YES);
    if (names != ANSWER_NO && selection_place(selection, survey->sample.margin) < 0)
        table->name_column = survey->sample.margin + 1;
    return survey->header != ANSWER_OPEN || refuse_doubt(survey, error);
}

/* A selection is read against the whole rows, and then the sample is taken again through it. */
static bool sample_selected(Survey *survey, Table *table, Error *error)
{
    const Dialect *dialect = survey->dialect;
    if ((!table->delimiter && !sample_choose_delimiter(survey->file, dialect->decimal == ',',
                                                       &table->delimiter, error)) ||
        !take_sample(survey, table, error))
        return false;
    if (is_triangle(&survey->sample))
        return fail(
            error, STATUS_USAGE,
            "%s is a lower triangle, as in PLINK's .rel: each line is longer than the last\n"
            "if that is what it is, give it a name that ends with .rel",
            survey->file->path);
    table->width = survey->typical->all_fields;
    Columns columns = {survey->file, table->delimiter, table->width};
    if (!selection_make(dialect->columns, dialect->drop, columns, &table->selection, error))
        return false;
    if (table->is_known && (table->is_marked || table->samples.has_header))
        table->selection.header_line = survey->sample.record->line;
    return !table->selection.is_given ||
           (judge_whole_rows(survey, table, error) && take_sample(survey, table, error));
}

/* A spreadsheet may end every record with empty fields, which are not part of the matrix. */
static int64_t filled_width(const Survey *survey)
{
    const Outline *header = survey_heading(survey);
    int64_t last = survey->top->last_filled;
    for (const Outline *it = survey->top; it < survey->end; it++)
        if (it->last_filled > last || survey->sample.selection->is_explicit)
            return survey->width;
    bool headed = header && header->fields == survey->width && header->texts > 0;
    return min(max(last, headed ? header->last_filled : 0) + 1, survey->width);
}

static bool read_first_field(Stream *stream, const Sample *sample, Field *field, Error *error)
{
    field->last = false;
    for (int64_t i = 0, taken = 0; taken <= sample->margin && !field->last; i++) {
        if (!field_read(stream, sample->delimiter, field, error))
            return false;
        taken += selection_place(sample->selection, i) >= 0;
    }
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
    Passed *passed = &survey->passed, before = {0};
    for (; ok && record_find(&stream, sample->delimiter, passed); survey->records++) {
        before = survey->records < second ? *passed : before;
        survey->gaps.empty = passed->empty - before.empty;
        survey->gaps.without_values = passed->without_values - before.without_values;
        field.last = false;
        if (survey->numbered && survey->records >= second) {
            double value = 0;
            ok = read_first_field(&stream, sample, &field, error);
            survey->numbered = ok && field_value(&field, &value) == FIELD_NUMBER &&
                               value == (double)(start + survey->records - second);
        }
        ok = ok && (field.last || record_skip(&stream, sample->delimiter, error));
    }
    return stream_close(&stream, ok, error);
}

static void shape_table(const Survey *survey, bool header, bool named, Table *table)
{
    table->skipped = survey->top - survey->sample.record + header;
    table->margin = survey->sample.margin + named;
    table->named = named;
    table->rows = survey->records - table->skipped;
    table->columns = max(filled_width(survey) - table->margin, 0);
}

static bool allows(Answer answer, bool yes)
{
    return answer == ANSWER_OPEN || (answer == ANSWER_YES) == yes;
}

/* Tries each choice of header and row names that the file and the options allow. The table is
 * settled unless several fit the expected shape. The last that fits, or else the first, is left in
 * `table`. */
static bool is_settled(const Survey *survey, Expectation expectation, Table *table)
{
    int allowed = 0, fitting = 0;
    for (int header = 0; header < 2; header++) {
        Answer names = survey_judge_names(survey, header);
        for (int named = 0; named < 2 && allows(survey->header, header); named++) {
            if (!allows(names, named))
                continue;
            Table it = *table;
            shape_table(survey, header, named, &it);
            bool fits = expectation.square
                            ? it.rows == it.columns
                            : !expectation.may_be_vector || it.rows == expectation.rows;
            *table = fits || !allowed ? it : *table;
            allowed++;
            fitting += fits;
        }
    }
    return allowed == 1 || fitting <= 1;
}

/* 1,5 is two whole numbers, or one with a decimal comma. Only where a single column is likely is
 * that in doubt. */
static bool check_commas(const Survey *survey, Expectation expectation, Error *error)
{
    const Outline *header = survey_heading(survey);
    bool doubtful = !survey->dialect->delimiter && !survey->dialect->decimal &&
                    survey->sample.delimiter == ',' && survey->typical->all_fields == 2 &&
                    (header ? header->all_fields == 1 : expectation.may_be_vector) &&
                    !survey->top->first_empty && !survey->sample.selection->is_given;
    for (const Outline *it = survey->top; it < survey->end; it++)
        doubtful = doubtful && it->first_plain && it->fractions == it->fields - 1;
    return !doubtful || fail_at(error, survey->file->path, survey->top->line,
                                "its comma may part two columns, or be a decimal mark\n"
                                "say which: --delimiter comma or --decimal comma");
}

static bool check_stated_size(const Survey *survey, const Table *table, Error *error)
{
    const Stated *stated = &survey->stated;
    return !stated->has_size ||
           (stated->rows == survey->records && stated->columns == table->width) ||
           fail(error, STATUS_USAGE,
                "%s says that it is %" PRId64 " × %" PRId64 ", but holds %" PRId64 " × %" PRId64
                "\nit may have been cut short: save or copy it again",
                survey->file->path, stated->rows, stated->columns, survey->records, table->width);
}

/* A known format answers what the user has left open. */
static Dialect dialect_for(const Stated *stated, Dialect dialect)
{
    if (stated->is_bare) {
        dialect.header = dialect.header ? dialect.header : ANSWER_NO;
        dialect.row_names = dialect.row_names ? dialect.row_names : ANSWER_NO;
    }
    if (stated->marked_delimiter) {
        dialect.delimiter = stated->marked_delimiter;
        dialect.header = ANSWER_NO;
        dialect.row_names = ANSWER_YES;
    }
    if (stated->marked_delimiter && stated->marked_delimiter != ';' && !dialect.decimal)
        dialect.decimal = '.';
    if (stated->dropped && !dialect.columns && !dialect.drop) {
        dialect.drop = stated->dropped;
        dialect.header = dialect.row_names = ANSWER_NO;
        dialect.decimal = (char)(dialect.decimal ? dialect.decimal : '.');
    }
    return dialect;
}

static void locate_names(const Survey *survey, Expectation expectation, Table *table)
{
    const Outline *header = table->skipped ? &survey->sample.record[table->skipped - 1] : NULL;
    if (header && header->all_fields <= table->width &&
        header->all_fields + table->named >= table->width)
        table->header_fields = header->all_fields;
    if (!table->named)
        return;
    table->name_column = 1;
    while (table->name_column < table->width &&
           selection_count(&table->selection, table->name_column) < table->margin)
        table->name_column++;
    table->names_are_words =
        !survey->dialect->row_names && !expectation.square &&
        !(header && (header->first_empty || header->all_fields + 1 == table->width));
}

bool table_survey(const TextFile *file, const Dialect *dialect, Expectation expectation,
                  Table *table, Text *notes, Error *error)
{
    *table = (Table){.file = *file};
    table->file.skipped_lines = dialect->skip_lines;
    Survey survey = {.file = &table->file};
    if (!foreign_check_text(&table->file, dialect->columns || dialect->drop, &survey.stated, error))
        return false;
    /* PLINK's and GCTA's phenotypes need no header. */
    if (expectation.samples && !survey.stated.label_columns && !dialect->row_names &&
        id_list_names_start(expectation.samples, &table->file))
        survey.stated = (Stated){.label_columns = 2, .dropped = "1-2", .samples = LIST_OF_IDS};
    Dialect settled = dialect_for(&survey.stated, *dialect);
    survey.dialect = &settled;
    table->delimiter = settled.delimiter;
    table->decimal = settled.decimal;
    table->is_marked = survey.stated.marked_delimiter;
    table->is_known = table->is_marked || settled.drop != dialect->drop;
    if (survey.stated.dropped && dialect->row_names != ANSWER_NO &&
        !id_list_survey(&table->file, survey.stated.samples, &table->samples, error))
        return false;
    if (!sample_selected(&survey, table, error) || !find_top(&survey, error) ||
        !check_commas(&survey, expectation, error) || !count_records(&survey, error) ||
        !check_stated_size(&survey, table, error) ||
        !ending_check(file, survey.stated.is_bare, notes, error))
        return false;
    survey.header = survey_judge_header(&survey);
    if (!is_settled(&survey, expectation, table))
        return refuse_doubt(&survey, error);
    locate_names(&survey, expectation, table);
    if (!table->is_marked)
        survey_note_skipped(&survey, table, notes);
    /* A square shape, or a known format, shows that no row or column is one of labels. */
    return (expectation.square || table->is_known ||
            survey_note_labels(&survey, table, notes, error)) &&
           shape_check(file->path, table->rows, table->columns, error);
}

void table_free(Table *table)
{
    selection_free(&table->selection);
    id_list_free(&table->samples);
}
