#include "formats/selection.h"

#include "base/integer.h"
#include "base/memory.h"
#include "formats/sample.h"

#include <stdlib.h>
#include <string.h>

/* One item of a list. It may read both as a name and as numbers. */
typedef struct {
    char *text;
    const char *option;
    bool dropped;
    FieldRange numbers; /* empty, unless it reads as those */
    int64_t field;      /* that the header gives its name, */
    int64_t matches;    /* and how many fields have that name */
} Item;

typedef struct {
    Item *item;
    size_t count;
    Columns columns;
    int64_t header_line;
} List;

static FieldRange read_numbers(const char *text, int64_t width)
{
    size_t head = strspn(text, "0123456789"), dash = text[head] == '-';
    size_t tail = strspn(text + head + dash, "0123456789");
    if (head == 0 || head > 15 || tail > 15 || text[head + dash + tail])
        return (FieldRange){0};
    int64_t first = strtoll(text, NULL, 10);
    int64_t last = tail ? strtoll(text + head + 1, NULL, 10) : dash ? max(width, first) : first;
    return (FieldRange){.first = first - 1, .end = last};
}

/* Double quotes make an item a name, which may then hold commas. */
static void add_items(List *list, const char *text, const char *option, bool dropped)
{
    for (; text; text = strchr(text, ',') ? strchr(text, ',') + 1 : NULL) {
        text += strspn(text, " ");
        bool quoted = *text == '"';
        text += quoted;
        size_t length = strcspn(text, quoted ? "\"" : ",");
        while (!quoted && length > 0 && text[length - 1] == ' ')
            length--;
        Item item = {string_format("%.*s", (int)length, text), option, .dropped = dropped};
        item.numbers = quoted ? item.numbers : read_numbers(item.text, list->columns.width);
        APPEND(list->item, list->count, item);
        text += length;
    }
}

static bool is_numbers(const Item *item)
{
    return item->numbers.first < item->numbers.end;
}

/* Looks for the items among one record's fields. R's header has no field for the rows' names, so
 * a header that is one short names the last columns. */
static bool match_record(List *list, Stream *stream, bool *is_header, Error *error)
{
    Field field;
    int64_t fields = 0, values = 0, named = 0;
    for (Item *item = list->item; item < list->item + list->count; item++)
        item->matches = 0;
    for (field.last = false; !field.last; fields++) {
        if (!field_read(stream, list->columns.delimiter, &field, error))
            return false;
        values += field_value(&field, &(double){0}) == FIELD_NUMBER &&
                  (fields == 0 || field_whole(&field) < 0);
        for (Item *item = list->item; item < list->item + list->count; item++) {
            if (strcmp(item->text, field.text) == 0 && item->matches++ == 0)
                item->field = fields;
        }
    }
    for (Item *item = list->item; item < list->item + list->count; item++) {
        item->field += fields + 1 == list->columns.width;
        named += item->matches > 0 && (!is_numbers(item) || values == 0);
    }
    *is_header = named > 0 && (fields == list->columns.width || fields + 1 == list->columns.width);
    return true;
}

/* The header is the first full line that has one of the names, and may be a comment. Numbers are
 * looked for only in the first record, since any row may hold them. */
static bool find_header(List *list, Error *error)
{
    bool has_names = false, found = false, ok = true;
    for (const Item *item = list->item; item < list->item + list->count; item++)
        has_names = has_names || !is_numbers(item);
    Stream stream;
    stream_open(list->columns.file, &stream);
    for (int records = has_names ? MOST_SAMPLED : 1; ok && !found && records > 0; records--) {
        if (!(has_names ? line_find(&stream) : record_find(&stream, list->columns.delimiter, NULL)))
            break;
        list->header_line = stream.line;
        ok = match_record(list, &stream, &found, error);
    }
    for (Item *item = list->item; !found && item < list->item + list->count; item++)
        item->matches = 0;
    return stream_close(&stream, ok, error);
}

/* A bare number is a column's number wherever the table has that many, and otherwise a name. */
static bool resolve_item(const List *list, Item *item, Error *error)
{
    const char *path = list->columns.file->path, *text = quotable(item->text);
    bool fits =
        is_numbers(item) && item->numbers.first >= 0 && item->numbers.end <= list->columns.width;
    if (fits && item->matches > 0 && item->field != item->numbers.first &&
        item->numbers.end == item->numbers.first + 1)
        return fail(error, STATUS_USAGE,
                    "%s %s may be a column's number or its name in %s\n"
                    "write %s-%s for the number, or '\"%s\"' for the name",
                    item->option, text, path, text, text, text);
    item->matches = fits ? 0 : item->matches;
    if (fits)
        return true;
    if (item->matches > 1)
        return fail(error, STATUS_USAGE, "%s has several columns named '%s'\ngive %s their numbers",
                    path, text, item->option);
    item->numbers = (FieldRange){.first = item->field, .end = item->field + 1};
    return (item->matches == 1 && item->field < list->columns.width) ||
           fail(error, STATUS_USAGE,
                "%s has no column '%s'\n%s takes its header's names, or numbers from 1 to %" PRId64,
                path, text, item->option, list->columns.width);
}

/* Adds the fields of `range` that no item from `item` on drops. */
static void add_range(const List *list, const Item *item, FieldRange range, Selection *selection)
{
    while (item < list->item + list->count &&
           !(item->dropped && item->numbers.first < range.end && range.first < item->numbers.end))
        item++;
    if (range.first >= range.end)
        return;
    if (item < list->item + list->count) {
        add_range(list, item + 1, (FieldRange){range.first, item->numbers.first, 0}, selection);
        add_range(list, item + 1, (FieldRange){item->numbers.end, range.end, 0}, selection);
        return;
    }
    range.place = selection_count(selection, INT64_MAX);
    APPEND(selection->range, selection->count, range);
}

static int compare_ranges(const void *left, const void *right)
{
    const FieldRange *a = left, *b = right;
    return (a->first > b->first) - (a->first < b->first);
}

static bool collect(const List *list, bool takes_all, Selection *selection, Error *error)
{
    if (takes_all)
        add_range(list, list->item, (FieldRange){.end = list->columns.width}, selection);
    for (const Item *item = list->item; item < list->item + list->count; item++)
        if (!item->dropped)
            add_range(list, list->item, item->numbers, selection);
    if (selection->count == 0)
        return fail(error, STATUS_USAGE, "--drop leaves no column of %s", list->columns.file->path);
    qsort(selection->range, selection->count, sizeof *selection->range, compare_ranges);
    for (const FieldRange *it = selection->range + 1; it < selection->range + selection->count;
         it++) {
        if (it->first < it[-1].end)
            return fail(error, STATUS_USAGE, "--columns names column %" PRId64 " twice",
                        it->first + 1);
        selection->reorders = selection->reorders || it->place < it[-1].place;
    }
    return true;
}

bool selection_make(const char *taken, const char *dropped, Columns columns, Selection *selection,
                    Error *error)
{
    *selection = (Selection){.is_given = taken || dropped, .is_explicit = taken};
    if (!selection->is_given)
        return true;
    List list = {.columns = columns};
    add_items(&list, taken, "--columns", false);
    add_items(&list, dropped, "--drop", true);
    bool ok = find_header(&list, error);
    for (size_t i = 0; ok && i < list.count; i++)
        ok = resolve_item(&list, &list.item[i], error);
    ok = ok && collect(&list, !taken, selection, error);
    for (size_t i = 0; i < list.count; i++) {
        selection->header_line = list.item[i].matches ? list.header_line : selection->header_line;
        free(list.item[i].text);
    }
    free(list.item);
    return ok;
}

void selection_free(Selection *selection)
{
    free(selection->range);
    *selection = (Selection){0};
}

static int compare_with_range(const void *key, const void *element)
{
    int64_t field = *(const int64_t *)key;
    const FieldRange *range = element;
    return (field >= range->end) - (field < range->first);
}

int64_t selection_search(const Selection *selection, int64_t field)
{
    const FieldRange *range = bsearch(&field, selection->range, selection->count,
                                      sizeof *selection->range, compare_with_range);
    return range ? range->place + field - range->first : -1;
}

int64_t selection_count(const Selection *selection, int64_t fields)
{
    int64_t count = selection->is_given ? 0 : fields;
    for (size_t i = 0; i < selection->count; i++)
        count += max(min(selection->range[i].end, fields) - selection->range[i].first, 0);
    return count;
}
