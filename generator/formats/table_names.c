/* Compares the names of tables' rows and columns. */
#include "formats/table.h"

#include <string.h>

typedef struct {
    TableNames names;
    Stream stream;
    Field name;
    int64_t field; /* the header's next */
    uint64_t sum;  /* of the hashes of the names so far, which their order does not change */
} NameReader;

/* A list that changes the columns' order has matched them as the user wants. */
static bool names_exist(TableNames names)
{
    const Table *table = names.table;
    return names.of_columns ? table->header_fields > 0 && !table->selection.reorders
                            : table->name_column > 0;
}

static int64_t names_count(TableNames names)
{
    return names.of_columns ? names.table->columns : names.table->rows;
}

static bool open_names(TableNames names, NameReader *reader, Error *error)
{
    const Table *table = names.table;
    *reader = (NameReader){.names = names, .field = table->width - table->header_fields};
    stream_open(&table->file, &reader->stream);
    for (int64_t i = names.of_columns; i < table->skipped; i++)
        if (record_find(&reader->stream, table->delimiter, NULL) &&
            !record_skip(&reader->stream, table->delimiter, error))
            return false;
    record_find(&reader->stream, table->delimiter, NULL);
    return true;
}

static bool read_row_name(NameReader *reader, Error *error)
{
    const Table *table = reader->names.table;
    Field *name = &reader->name;
    name->last = !record_find(&reader->stream, table->delimiter, NULL);
    for (int64_t field = 0; field < table->name_column && !name->last; field++)
        if (!field_read(&reader->stream, table->delimiter, name, error))
            return false;
    return name->last || record_skip(&reader->stream, table->delimiter, error);
}

static bool read_column_name(NameReader *reader, Error *error)
{
    const Table *table = reader->names.table;
    for (int64_t place = -1; place < table->margin && !reader->name.last;) {
        if (!field_read(&reader->stream, table->delimiter, &reader->name, error))
            return false;
        place = selection_place(&table->selection, reader->field++);
    }
    return true;
}

static bool read_name(NameReader *reader, Error *error)
{
    *reader->name.text = '\0';
    bool ok = (reader->names.of_columns ? read_column_name : read_row_name)(reader, error);
    reader->sum += field_hash(&reader->name);
    return ok;
}

static void add_name(NameReader *reader, int64_t position, Text *text)
{
    text_add(text, "%s %" PRId64 " of %s is '%.40s'", reader->names.of_columns ? "column" : "row",
             position, reader->names.table->file.path, quotable(reader->name.text));
}

/* Describes the first position whose names differ, if there is one. */
static bool find_difference(NameReader *first, NameReader *second, Text *difference, Error *error)
{
    for (int64_t position = 1; position <= names_count(first->names); position++) {
        if (!read_name(first, error) || !read_name(second, error))
            return false;
        if (difference->length > 0 || strcmp(first->name.text, second->name.text) == 0)
            continue;
        add_name(first, position, difference);
        text_add(difference, ", and ");
        add_name(second, position, difference);
    }
    return true;
}

bool table_compare_names(TableNames first, TableNames second, Text *notes, Error *error)
{
    if (!names_exist(first) || !names_exist(second) || names_count(first) != names_count(second))
        return true;
    NameReader one, other;
    Text difference = {0};
    bool ok = open_names(first, &one, error);
    ok = open_names(second, &other, error) && ok &&
         find_difference(&one, &other, &difference, error);
    ok = stream_close(&other.stream, stream_close(&one.stream, ok, error), error);
    if (ok && difference.length > 0 && one.sum == other.sum)
        ok = fail(error, STATUS_USAGE,
                  "these are the same names in another order: %s\nput them in one order",
                  text_string(&difference));
    else if (ok && difference.length > 0 && !first.of_columns && !second.of_columns)
        text_add(notes, "warning: the row names differ: %s\nthe rows are matched by position\n",
                 text_string(&difference));
    text_free(&difference);
    return ok;
}
