/* The names along one side of a matrix. They are read from their file one at a time, since there
 * may be more of them than memory. */
#ifndef FORMATS_NAMES_H
#define FORMATS_NAMES_H

#include "formats/table.h"

/* They are in a list, or else in a table. Zero is none. */
typedef struct {
    const IdList *list;
    const Table *table;
    bool of_columns;
    bool is_firm; /* their format says that they are names, and nothing was guessed */
} SideNames;

/* 0 if there are none. */
int64_t names_count(SideNames names);

typedef struct {
    SideNames names;
    Stream stream;
    Field family, name; /* the family is empty if there is none */
    int64_t field;      /* the header's next */
} NameReader;

/* Close it either way. */
bool names_open(SideNames names, NameReader *reader, Error *error);
bool names_next(NameReader *reader, Error *error);
bool names_close(NameReader *reader, bool ok, Error *error);

/* For two sides that should match. It refuses the same names in another order, and any difference
 * from firm names. If the names of rows differ otherwise, it adds a warning to `notes`. */
bool names_compare(SideNames first, SideNames second, Text *notes, Error *error);

/* Adds the name as a field of a table, such that a spreadsheet leaves it as text. */
void names_add_field(Text *text, const char *name);

#endif
