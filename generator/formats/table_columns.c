/* Surveys a table's columns, and warns of those that are taken as data but look like labels. */
#include "formats/survey.h"

#include "base/integer.h"

#include <stdio.h>
#include <stdlib.h>

/* The survey covers the columns near each edge, and some others whose names suggest labels. */
enum { EDGE = 64, MOST_NAMED = 16, MOST_WARNINGS = 16, SHOWN_BYTES = 40 };

typedef struct {
    int64_t field;
    Heading heading;
    char name[SHOWN_BYTES + 1]; /* if it suggests labels */
    Series values;
} Column;

typedef struct {
    Column at[2 * EDGE + MOST_NAMED];
    int count;
    bool has_header;
    double first[MOST_SAMPLED]; /* the values of the first column of the matrix */
} Surveyed;

typedef enum { COMMENT, EARLIER_HEADING, LAST_HEADING } LineKind;

/* A line of a row's width replaces any earlier header, as does R's header that is one shorter. A
 * comment must have the full width, and not read as a sentence. pandas leaves a field empty at the
 * start of its last heading for each level of the rows' names. */
static bool read_header(Stream *stream, const Table *table, LineKind kind, Surveyed *columns)
{
    Surveyed found = {.has_header = true};
    Field field;
    int64_t fields = 0;
    bool is_prose = false, is_comment = kind == COMMENT, in_corner = kind == LAST_HEADING;
    for (field.last = false; !field.last; fields++) {
        if (!field_read(stream, table->delimiter, &field, &(Error){0}))
            return false;
        is_prose = is_prose || (is_comment && spells_prose(field.text));
        in_corner = in_corner && !*field.text;
        Heading heading = in_corner ? HEADS_IDS : heading_of(field.text);
        if (heading == HEADS_DATA || found.count == MOST_NAMED)
            continue;
        Column *column = &found.at[found.count++];
        *column = (Column){.field = fields, .heading = heading};
        snprintf(column->name, sizeof column->name, "%.40s", quotable(field.text));
    }
    for (int i = 0; i < found.count; i++)
        found.at[i].field += table->width - fields;
    bool fits = fields == table->width || (!is_comment && fields + 1 == table->width);
    if (fits && !is_prose && (found.count > 0 || columns->count == 0))
        *columns = found;
    return true;
}

/* The header may be a comment, as NumPy writes it. Other comments need not split into fields. */
static void read_headers(Stream *stream, const Survey *survey, const Table *table,
                         Surveyed *columns)
{
    const Outline *record = survey->sample.record, *first = record + table->skipped;
    while (line_find(stream) && stream->line < first->line) {
        while (record->line < stream->line)
            record++;
        LineKind kind = record->line != stream->line ? COMMENT
                        : record + 1 == first        ? LAST_HEADING
                                                     : EARLIER_HEADING;
        if (!read_header(stream, table, kind, columns))
            stream_skip_line(stream);
    }
}

static void add_column(Surveyed *columns, int64_t field)
{
    for (int i = 0; i < columns->count; i++)
        if (columns->at[i].field == field)
            return;
    columns->at[columns->count++] = (Column){.field = field};
}

static int compare_columns(const void *left, const void *right)
{
    const Column *a = left, *b = right;
    return (a->field > b->field) - (a->field < b->field);
}

/* Adds the columns near the edges, keeps only those of the matrix, and puts them in order. */
static void choose_columns(const Table *table, Surveyed *columns)
{
    for (int64_t i = 0; i < min(EDGE, table->width); i++) {
        add_column(columns, i);
        add_column(columns, table->width - 1 - i);
    }
    int kept = 0;
    for (int i = 0; i < columns->count; i++) {
        int64_t place = selection_place(&table->selection, columns->at[i].field) - table->margin;
        if (place >= 0 && place < table->columns)
            columns->at[kept++] = columns->at[i];
    }
    columns->count = kept;
    qsort(columns->at, (size_t)kept, sizeof *columns->at, compare_columns);
}

static bool read_row(Stream *stream, const Table *table, Surveyed *columns, Error *error)
{
    Column *next = columns->at, *end = next + columns->count;
    Field field;
    field.last = false;
    for (int64_t i = 0; !field.last; i++) {
        if (!field_read(stream, table->delimiter, &field, error))
            return false;
        if (next == end || next->field != i)
            continue;
        double value = 0;
        if (field_value(&field, &value) == FIELD_NUMBER) {
            if (next == columns->at)
                columns->first[next->values.count] = value;
            series_add(&next->values, &field, value);
        }
        next++;
    }
    return true;
}

/* A wide table gives fewer rows, but enough that no column counts them by chance. */
static bool survey_columns(const Survey *survey, const Table *table, Surveyed *columns,
                           Error *error)
{
    enum { ENOUGH_FIELDS = 1000000, FEWEST_ROWS = 8 };
    int64_t rows = min(max(ENOUGH_FIELDS / table->width, FEWEST_ROWS), MOST_SAMPLED);
    Stream stream;
    stream_open(&table->file, &stream);
    read_headers(&stream, survey, table, columns);
    choose_columns(table, columns);
    bool ok = true;
    for (; ok && rows > 0 && record_find(&stream, table->delimiter, NULL); rows--)
        ok = read_row(&stream, table, columns, error);
    return stream_close(&stream, ok, error);
}

typedef enum { NOT_WHOLE, PLAIN, PADDED, YEARS, CONSECUTIVE, PATTERNS } ColumnPattern;

static ColumnPattern pattern_of(const Series *values)
{
    if (!series_is_whole(values))
        return NOT_WHOLE;
    if (values->padded > 0)
        return PADDED;
    if (values->count >= 2 && series_is_all(values, values->years))
        return YEARS;
    return values->count >= 3 && series_is_all(values, values->consecutive) ? CONSECUTIVE : PLAIN;
}

/* How many of the surveyed columns have each pattern, and how many reach 1000 in whole numbers. */
typedef struct {
    int all, with[PATTERNS], long_ones, near_years;
    bool has_header;
    bool first_is_key;
} Census;

/* Whether the first column's numbers all differ, though they lie so close that measurements would
 * repeat 99 times in 100. */
static bool first_is_key(const Surveyed *columns)
{
    const Series *values = &columns->at[0].values;
    for (int64_t i = 1; i < values->count; i++)
        for (int64_t j = 0; j < i; j++)
            if (columns->first[i] == columns->first[j])
                return false;
    return (double)(values->count * values->count) > 10 * (values->most - values->least + 1);
}

static Census take_census(const Surveyed *columns)
{
    Census census = {.all = columns->count,
                     .has_header = columns->has_header,
                     .first_is_key = first_is_key(columns)};
    for (const Column *it = columns->at; it < columns->at + columns->count; it++) {
        census.with[pattern_of(&it->values)]++;
        census.near_years += series_is_near_years(&it->values);
        census.long_ones += series_is_whole(&it->values) && it->values.most >= 1000;
    }
    return census;
}

/* A name that suggests no labels speaks for the data, so under one the numbers must be longer, and
 * of about one length. */
static bool is_long_ids(const Series *values, const Census *census)
{
    if (values->count < 2 || values->round == values->count || census->long_ones > 1)
        return false;
    return census->has_header ? values->least >= 10000 && values->most < 10 * values->least
                              : values->least >= 1000;
}

/* Among whole numbers alone, a pattern means nothing if most columns have it, and a short one may
 * be chance. */
static bool looks_like_labels(const Column *column, const Census *census)
{
    ColumnPattern pattern = pattern_of(&column->values);
    bool beside_fractions = census->with[NOT_WHOLE] > 0, is_first = column->field == 0;
    if (pattern == NOT_WHOLE)
        return false;
    if (column->heading != HEADS_DATA &&
        (column->heading != HEADS_COUNTS_OR_IDS || beside_fractions))
        return true;
    if (is_first && census->all > 1 &&
        (census->first_is_key || is_long_ids(&column->values, census)))
        return true;
    int alike = pattern == YEARS ? census->near_years : census->with[pattern];
    return pattern != PLAIN &&
           (beside_fractions || (2 * alike <= census->all &&
                                 (is_first || pattern == PADDED || column->values.count > 3)));
}

/* Null if the column looks like data. */
static const char *doubt_of(const Survey *survey, const Column *column, const Census *census)
{
    if (column->field == 0 && survey->dialect->row_names)
        return NULL;
    if (column->field < survey->stated.label_columns)
        return "is one of PLINK's labels, and holds no genotypes";
    if (column->heading == HEADS_TOTALS)
        return census->all > 1 ? "may be made from the other columns" : NULL;
    return looks_like_labels(column, census) ? "may hold IDs or years" : NULL;
}

static void warn_of_column(const Table *table, const Column *column, const char *doubt, Text *notes)
{
    const char *name = column->name;
    text_add(notes, "warning: column %" PRId64 " of %s%s%s%s is multiplied as data, but %s\n",
             column->field + 1, table->file.path, *name ? ", '" : "", name, *name ? "'," : "",
             doubt);
    if (column->field == 0 && column->heading != HEADS_TOTALS)
        text_add(notes, "say which: --row-names yes or --row-names no\n");
    else
        text_add(notes, "leave it out with --drop, or name the data with --columns\n");
}

bool survey_note_columns(const Survey *survey, const Table *table, Text *notes, Error *error)
{
    Surveyed columns = {0};
    if (survey->dialect->columns)
        return true;
    if (!survey_columns(survey, table, &columns, error))
        return false;
    Census census = take_census(&columns);
    for (int i = 0, warnings = 0; i < columns.count && warnings < MOST_WARNINGS; i++) {
        const Column *it = &columns.at[i];
        const char *doubt = doubt_of(survey, it, &census);
        if (!doubt)
            continue;
        warn_of_column(table, it, doubt, notes);
        warnings++;
    }
    return true;
}
