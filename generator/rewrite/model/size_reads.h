/* When a nest reads each of its sizes. The guard reads them in the same order, and stops at the
 * first that differs from the plan. So it reads none that the loops would not have read. */
#ifndef REWRITE_MODEL_SIZE_READS_H
#define REWRITE_MODEL_SIZE_READS_H

#include "rewrite/model/affine.h"

#include <isl/map.h>

typedef struct {
    const Node *size;
    int64_t value;
    int64_t time[2 * DEEPEST_LOOP + 1];
} SizeRead;

/* In the order of time, with the first read of each size only. The owner frees `at`. */
typedef struct {
    SizeRead *at;
    size_t count;
} SizeReads;

/* Adds the sizes in `expression`, which has been modelled. Takes `times`, which maps each instance
 * that evaluates it to its time. */
void size_reads_add(SizeReads *reads, const Affine *affine, const Node *expression, isl_map *times);

#endif
