#include "formats/names.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* A spreadsheet takes what follows this for text. */
enum { TEXT_MARK = '\'' };

/* A list that changes the columns' order has matched them as the user wants. */
int64_t names_count(SideNames names)
{
    const Table *table = names.table;
    if (names.list || !table)
        return names.list ? names.list->count : 0;
    if (names.of_columns)
        return table->header_fields > 0 && !table->selection.reorders ? table->columns : 0;
    return table->name_column > 0 ? table->rows : 0;
}

bool names_open(SideNames names, NameReader *reader, Error *error)
{
    const Table *table = names.table;
    *reader = (NameReader){.names = names};
    if (names.list) {
        id_list_open(names.list, &reader->stream);
        return true;
    }
    reader->field = table->width - table->header_fields;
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

bool names_next(NameReader *reader, Error *error)
{
    const SideNames names = reader->names;
    char *text = reader->name.text;
    *text = '\0';
    if (names.list)
        return id_list_read(names.list, &reader->stream, &reader->family, &reader->name, error);
    const bool ok = (names.of_columns ? read_column_name : read_row_name)(reader, error);
    if (names.table->is_marked && *text == TEXT_MARK)
        memmove(text, text + 1, strlen(text));
    return ok;
}

bool names_close(NameReader *reader, bool ok, Error *error)
{
    return stream_close(&reader->stream, ok, error);
}

/* A list cannot hold a blank, and has an underscore for it. Returns what follows `word` in `text`,
 * or null. */
static const char *after_word(const char *text, const char *word)
{
    for (; *word; text++, word++)
        if (*text != *word && !(*text && strchr("_ \t\n", *text) && strchr("_ \t\n", *word)))
            return NULL;
    return text;
}

static bool is_word(const char *text, const char *word)
{
    const char *rest = after_word(text, word);
    return rest && !*rest;
}

/* A table may give a sample as its family and its own name together. */
static bool is_joined(const char *text, const NameReader *sample)
{
    const char *rest = *sample->family.text ? after_word(text, sample->family.text) : NULL;
    return rest && (rest = after_word(rest, " ")) && is_word(rest, sample->name.text);
}

static bool names_agree(const NameReader *one, const NameReader *other)
{
    if (!one->names.list && !other->names.list)
        return strcmp(one->name.text, other->name.text) == 0;
    const char *family = one->family.text, *other_family = other->family.text;
    const bool is_known =
        *family && *other_family && strcmp(family, "0") != 0 && strcmp(other_family, "0") != 0;
    if (is_known && strcmp(family, other_family) != 0)
        return false;
    return is_word(one->name.text, other->name.text) || is_joined(one->name.text, other) ||
           is_joined(other->name.text, one);
}

static void add_name(NameReader *reader, int64_t position, Text *text)
{
    text_add(text, "%s %" PRId64 " of %s is '%.40s'", reader->names.of_columns ? "column" : "row",
             position, reader->stream.file->path, quotable(reader->name.text));
    if (*reader->family.text)
        text_add(text, " of family '%.40s'", quotable(reader->family.text));
}

/* Describes the first position whose names differ, if there is one. `balance` ends as 0 if only
 * their order differs. */
static bool find_difference(NameReader *first, NameReader *second, Text *difference,
                            uint64_t *balance, Error *error)
{
    for (int64_t position = 1; position <= names_count(first->names); position++) {
        if (!names_next(first, error) || !names_next(second, error))
            return false;
        *balance += field_hash(&first->name) - field_hash(&second->name);
        if (difference->length > 0 || names_agree(first, second))
            continue;
        add_name(first, position, difference);
        text_add(difference, ", and ");
        add_name(second, position, difference);
    }
    return true;
}

static bool judge_difference(SideNames first, SideNames second, const char *difference,
                             bool is_order, Text *notes, Error *error)
{
    const bool are_rows = !first.of_columns && !second.of_columns;
    if (is_order)
        return fail(error, STATUS_USAGE,
                    "these are the same names in another order: %s\nput them in one order",
                    difference);
    if (are_rows && (first.is_firm || second.is_firm))
        return fail(error, STATUS_USAGE,
                    "the row names differ: %s\ngive both the same rows in one order; or --names "
                    "no, to match them by position",
                    difference);
    if (are_rows)
        text_add(notes, "warning: the row names differ: %s\nthe rows are matched by position\n",
                 difference);
    return true;
}

bool names_compare(SideNames first, SideNames second, Text *notes, Error *error)
{
    if (names_count(first) == 0 || names_count(first) != names_count(second))
        return true;
    NameReader one, other;
    Text difference = {0};
    uint64_t balance = 0;
    bool ok = names_open(first, &one, error);
    ok = names_open(second, &other, error) && ok &&
         find_difference(&one, &other, &difference, &balance, error);
    ok = names_close(&other, names_close(&one, ok, error), error) &&
         (difference.length == 0 ||
          judge_difference(first, second, text_string(&difference), balance == 0, notes, error));
    text_free(&difference);
    return ok;
}

/* Such as SEPT2 and Mar-1. */
static bool looks_like_date(const char *name)
{
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    size_t letters = 0;
    while (isalpha((unsigned char)name[letters]))
        letters++;
    const char *rest = name + letters;
    for (size_t i = 0; i < COUNT_OF(months) && letters >= 3; i++)
        if (strncasecmp(name, months[i], letters) == 0)
            return *rest && !rest[strspn(rest, "0123456789-/., ")];
    return false;
}

/* A spreadsheet would run a formula, and rewrite what it takes for a number, a date or a truth
 * value. It shows a short whole number as it was written. */
static bool would_be_changed(const char *name)
{
    enum { MOST_SHOWN_DIGITS = 11 };
    const size_t digits = strspn(name, "0123456789");
    if (!name[digits])
        return digits > MOST_SHOWN_DIGITS || (digits > 1 && *name == '0');
    return digits > 0 || strchr("=+-@'.,($# \t\n", *name) || looks_like_date(name) ||
           strcasecmp(name, "true") == 0 || strcasecmp(name, "false") == 0;
}

void names_add_field(Text *text, const char *name)
{
    const bool is_quoted = !*name || strpbrk(name, "\",; \t\n");
    text_add(text, "%s", is_quoted ? "\"" : "");
    if (would_be_changed(name))
        text_add(text, "%c", TEXT_MARK);
    for (; *name; name++)
        text_add_bytes(text, *name == '"' ? "\"\"" : name, *name == '"' ? 2 : 1);
    text_add(text, "%s", is_quoted ? "\"" : "");
}
