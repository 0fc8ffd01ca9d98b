/* The names that an output gives its rows or columns, one after another. */
#ifndef RUN_LABELS_H
#define RUN_LABELS_H

#include "formats/names.h"

typedef struct {
    NameReader reader; /* its `family` and `name` are those of the last label */
    bool is_numbered;  /* from 1, for want of names */
    bool joins;        /* a sample's own name is not enough to tell it from the others */
    int64_t count;
} Labels;

/* Close it either way. */
bool labels_open(SideNames names, Labels *labels, Error *error);
bool labels_next(Labels *labels, Error *error);
bool labels_close(Labels *labels, bool ok, Error *error);

/* These add the last label: as a field of a table, and as a line of PLINK's lists. */
void labels_add_field(const Labels *labels, Text *text);
void labels_add_line(const Labels *labels, Text *text);

#endif
