/* When a nest reads each of its sizes. The guard must follow no pointer that the loops would not.
 */
#ifndef REWRITE_MODEL_SIZE_READS_H
#define REWRITE_MODEL_SIZE_READS_H

#include "rewrite/model/affine.h"

/* Notes the sizes in `expression`, which has been modelled. Takes `times`, which maps each instance
 * that evaluates it to its time. */
void size_reads_add(const Affine *affine, const Node *expression, isl_map *times);

/* The sizes in an order for the guard: those that are harmless to read, and then the others by
 * their first reads. The caller frees the array. */
const NestSize **sizes_in_order(const Sizes *sizes);

#endif
