/* The columns of a table that --columns takes, or that --drop leaves. */
#ifndef FORMATS_SELECTION_H
#define FORMATS_SELECTION_H

#include "formats/fields.h"

/* The fields [first, end) of a record, counted from 0. */
typedef struct {
    int64_t first, end;
    int64_t place; /* of its first field, among all that are taken */
} FieldRange;

/* Zero takes every field, in the file's order. */
typedef struct {
    FieldRange *range; /* in the file's order, and apart */
    size_t count;
    bool is_given;
    bool is_explicit; /* it lists the columns that it takes */
    bool reorders;
    int64_t header_line; /* where the header is known to be; or 0 */
} Selection;

/* The table whose header and width give a list's names and numbers their meaning. */
typedef struct {
    const TextFile *file;
    char delimiter;
    int64_t width; /* fields in a row */
} Columns;

/* Either list may be null. Each has names, numbers from 1, and ranges such as 2-5 or 3-, with
 * commas between. Free the selection either way. */
bool selection_make(const char *taken, const char *dropped, Columns columns, Selection *selection,
                    Error *error);
void selection_free(Selection *selection);

int64_t selection_search(const Selection *selection, int64_t field);

/* The place of a record's field among those taken, or -1. */
static inline int64_t selection_place(const Selection *selection, int64_t field)
{
    return selection->is_given ? selection_search(selection, field) : field;
}

/* How many of a record's first `fields` are taken. */
int64_t selection_count(const Selection *selection, int64_t fields);

#endif
