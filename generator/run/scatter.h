/* Adds values at scattered places of a file, a sorted batch at a time. */
#ifndef RUN_SCATTER_H
#define RUN_SCATTER_H

#include "run/matrix.h"

typedef struct {
    int64_t index;
    double value;
} SparseEntry;

/* `flat` is one long line, on `disk`. The entries are reordered, with the help of `spare`, which is
 * as long. Those at one place are added in the order given. */
bool scatter(const Matrix *flat, tg_disk *disk, SparseEntry *entry, SparseEntry *spare,
             int64_t count);

#endif
