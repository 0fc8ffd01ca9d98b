/* Compares the row names of two tables. */
#include "formats/table.h"

#include <string.h>

typedef struct {
    const Table *table;
    Stream stream;
    Field name;
    uint64_t sum; /* of the hashes of the names so far, which their order does not change */
} NameReader;

static bool open_names(const Table *table, NameReader *reader, Error *error)
{
    reader->table = table;
    reader->sum = 0;
    stream_open(&table->file, &reader->stream);
    for (int64_t i = 0; i < table->skipped; i++)
        if (record_find(&reader->stream, table->delimiter, NULL) &&
            !record_skip(&reader->stream, table->delimiter, error))
            return false;
    return true;
}

static bool read_name(NameReader *reader, Error *error)
{
    const Table *table = reader->table;
    Field *name = &reader->name;
    *name->text = '\0';
    name->last = !record_find(&reader->stream, table->delimiter, NULL);
    for (int64_t field = 0; field < table->name_column && !name->last; field++)
        if (!field_read(&reader->stream, table->delimiter, name, error))
            return false;
    reader->sum += field_hash(name);
    return name->last || record_skip(&reader->stream, table->delimiter, error);
}

/* Describes the first row whose names differ, if there is one. */
static bool find_difference(NameReader *first, NameReader *second, Text *difference, Error *error)
{
    for (int64_t row = 1; row <= first->table->rows; row++) {
        if (!read_name(first, error) || !read_name(second, error))
            return false;
        if (difference->length == 0 && strcmp(first->name.text, second->name.text) != 0)
            text_add(difference, "row %" PRId64 " is '%.40s' in %s, and '%.40s' in %s", row,
                     quotable(first->name.text), first->table->file.path,
                     quotable(second->name.text), second->table->file.path);
    }
    return true;
}

bool table_compare_names(const Table *first, const Table *second, Text *notes, Error *error)
{
    if (!first->name_column || !second->name_column)
        return true;
    NameReader one, other;
    Text difference = {0};
    bool ok = open_names(first, &one, error);
    ok = open_names(second, &other, error) && ok &&
         find_difference(&one, &other, &difference, error);
    ok = stream_close(&other.stream, stream_close(&one.stream, ok, error), error);
    if (ok && difference.length > 0 && one.sum == other.sum)
        ok = fail(error, STATUS_USAGE,
                  "the rows have the same names in another order: %s\nput them in one order",
                  text_string(&difference));
    else if (ok && difference.length > 0)
        text_add(notes, "warning: the row names differ: %s\nthe rows are matched by position\n",
                 text_string(&difference));
    text_free(&difference);
    return ok;
}
