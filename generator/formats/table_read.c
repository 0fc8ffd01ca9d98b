#include "formats/table.h"

#include "base/memory.h"
#include "formats/fields.h"
#include "formats/number.h"
#include "formats/spelling.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Stream stream;
    const Table *table;
    Error *error;
    Text *notes;
    int64_t row, line; /* of the current record */
    char mark;         /* the first decimal mark that was seen, */
    int64_t mark_line;
    bool mark_is_sure; /* and whether it cannot be one that groups thousands */
    bool doubts_names, has_missing_code;
    Field field;
    double *reordered; /* the current row, if --columns changes its order; or null */
} TableReader;

#define COMPLAIN(reader, ...)                                                                      \
    fail_at((reader)->error, (reader)->stream.file->path, (reader)->line, __VA_ARGS__)

/* Whether the mark could also group thousands, as in 1,234, which is a thousand times more in
 * English than in German. */
static bool may_be_grouped(const TableReader *reader, const char *text, char mark)
{
    static const char digits[] = "0123456789";
    text += *text == '-' || *text == '+';
    size_t before = strspn(text, digits);
    bool is_custom = (mark == ',') == (reader->table->delimiter == ';');
    return !is_custom && before >= 1 && before <= 3 && *text != '0' &&
           strspn(text + before + 1, digits) == 3 && !text[before + 4];
}

static bool accept_mark(TableReader *reader, int64_t column)
{
    char mark = field_mark(&reader->field);
    if (!mark)
        return true;
    if (reader->mark && mark != reader->mark)
        return COMPLAIN(reader,
                        "row %" PRId64 ", column %" PRId64
                        " is '%.40s', but the decimal mark is '%c'\n"
                        "save the file with one decimal mark, and no marks between thousands",
                        reader->row + 1, column + 1, reader->field.text, reader->mark);
    reader->mark_line = reader->mark ? reader->mark_line : reader->line;
    reader->mark = mark;
    reader->mark_is_sure =
        reader->mark_is_sure || !may_be_grouped(reader, reader->field.text, mark);
    return true;
}

static bool take_any_field(TableReader *reader, int64_t column, double *value)
{
    if (!field_read(&reader->stream, reader->table->delimiter, &reader->field, reader->error))
        return false;
    FieldKind kind = field_value(&reader->field, value);
    if (kind == FIELD_NUMBER || kind == FIELD_MISSING)
        return accept_mark(reader, column);
    return COMPLAIN(reader,
                    "row %" PRId64 ", column %" PRId64 " is '%.40s', which is not a number\n"
                    "write it like -1.5e-3, with no unit and no marks between thousands%s%s",
                    reader->row + 1, column + 1, quotable(reader->field.text),
                    reader->row == 0 ? "\nif this line is a header, give --header yes" : "",
                    column == 0 && !reader->table->named && !reader->table->selection.is_given
                        ? "\nif this column names the rows, give --row-names yes"
                    : reader->row == 0 ? "\nif this column holds labels, leave it out with --drop"
                                       : "");
}

/* Most fields are a bare number, which is read where it lies. */
static inline bool take_field(TableReader *reader, int64_t column, double *value)
{
    Stream *stream = &reader->stream;
    const char delimiter = reader->table->delimiter;
    stream_skip_blanks(stream, delimiter != '\t');
    const char *end = number_scan(
        stream->at,
        reader->mark_is_sure && reader->mark != delimiter ? reader->mark : NO_DECIMAL_MARK, value);
    if (!end || !(*end == '\n' ||
                  (*end == delimiter && (delimiter != ' ' || end[strspn(end, " \t")] > ' '))))
        return take_any_field(reader, column, value);
    reader->field.last = *end == '\n';
    stream->line += *end == '\n';
    stream->at = end + 1;
    return true;
}

static bool refuse_width(TableReader *reader, const char *comparison)
{
    const Table *table = reader->table;
    return COMPLAIN(
        reader,
        "row %" PRId64 " has %s than the %" PRId64 " columns of the others\n"
        "complete or remove it; if the fields were split wrongly, give --delimiter or --decimal%s",
        reader->row + 1, comparison, table->selection.is_given ? table->width : table->columns,
        reader->row == 0 ? "\nif the table starts after this line, give --skip-lines" : "");
}

static void mention_total(const TableReader *reader)
{
    if (spells_total(reader->field.text))
        text_add(reader->notes,
                 "warning: the last row of %s is named '%s', and is read like the others\n",
                 reader->stream.file->path, reader->field.text);
}

/* The sample showed only words, but a later value may show that they stand for measurements. */
static void mention_value_as_name(TableReader *reader)
{
    if (!reader->table->names_are_words || reader->doubts_names ||
        !field_has_fraction(&reader->field))
        return;
    reader->doubts_names = true;
    text_add(reader->notes,
             "warning: %s:%" PRId64 ": '%.40s' is skipped as a row's name, but may be a value\n"
             "say which: --row-names yes or --row-names no\n",
             reader->stream.file->path, reader->line, quotable(reader->field.text));
}

static void mention_missing_code(TableReader *reader)
{
    if (!reader->has_missing_code)
        text_add(reader->notes,
                 "warning: %s:%" PRId64
                 ": -9 is read as a number, but PLINK means a missing value by it\n"
                 "if so, write NA\n",
                 reader->stream.file->path, reader->line);
    reader->has_missing_code = true;
}

/* Fields beside the matrix are empty, but for the row's name and those that the user left out. */
static bool pass_field(TableReader *reader, int64_t field, int64_t place)
{
    const Table *table = reader->table;
    bool is_name = table->named && place + 1 == table->margin;
    if (!field_read(&reader->stream, table->delimiter, &reader->field, reader->error))
        return false;
    if (is_name)
        mention_value_as_name(reader);
    if (is_name && reader->row + 1 == table->rows)
        mention_total(reader);
    return is_name || (place < 0 && field < table->width) || !*reader->field.text ||
           refuse_width(reader, "more");
}

static inline bool take_value(TableReader *reader, int64_t column, Sink *sink)
{
    double value = 0;
    if (!take_field(reader, column, &value))
        return false;
    if (!requirement_is_met(sink->requirement, reader->row, column, value))
        return requirement_refuse(sink->requirement, reader->stream.file->path, reader->line,
                                  reader->row, column, value, reader->error);
    if (value == -9 && reader->table->samples.count > 0)
        mention_missing_code(reader);
    if (!reader->reordered)
        return sink_put(sink, value, reader->error);
    reader->reordered[column] = value;
    return true;
}

static bool read_row(TableReader *reader, Sink *sink)
{
    const Table *table = reader->table;
    int64_t field = 0, taken = 0;
    reader->line = reader->stream.line;
    for (reader->field.last = false; !reader->field.last; field++) {
        int64_t place = selection_place(&table->selection, field), column = place - table->margin;
        bool is_value = column >= 0 && column < table->columns;
        if (!(is_value ? take_value(reader, column, sink) : pass_field(reader, field, place)))
            return false;
        taken += is_value;
    }
    if (taken < table->columns || (table->selection.is_given && field < table->width))
        return refuse_width(reader, "fewer");
    for (int64_t column = 0; reader->reordered && column < table->columns; column++)
        if (!sink_put(sink, reader->reordered[column], reader->error))
            return false;
    return true;
}

static bool read_rows(TableReader *reader, Sink *sink)
{
    const Table *table = reader->table;
    Stream *stream = &reader->stream;
    for (reader->row = -table->skipped; reader->row < table->rows; reader->row++) {
        if (!record_find(stream, table->delimiter, NULL))
            return fail(reader->error, STATUS_SYSTEM, "%s changed while it was read",
                        stream->file->path);
        if (!(reader->row < 0 ? record_skip(stream, table->delimiter, reader->error)
                              : read_row(reader, sink)))
            return false;
    }
    reader->line = reader->mark_line;
    return !reader->mark || reader->mark_is_sure ||
           COMPLAIN(reader,
                    "every '%c' has three digits after it, so it may be a decimal mark or part "
                    "thousands\n"
                    "give --decimal %s, or save the file with no marks between thousands",
                    reader->mark, reader->mark == ',' ? "comma" : "point");
}

bool table_read(const Table *table, Sink *sink, Text *notes, Error *error)
{
    TableReader reader = {.table = table,
                          .error = error,
                          .notes = notes,
                          .mark = table->decimal,
                          .mark_is_sure = table->decimal != 0};
    if (table->selection.reorders)
        reader.reordered = allocate((size_t)table->columns, sizeof *reader.reordered);
    stream_open(&table->file, &reader.stream);
    bool ok = stream_close(&reader.stream, read_rows(&reader, sink), error);
    free(reader.reordered);
    return ok;
}
