/* The conditions under which the nest's own stores leave its sizes, strides, scalars and pointers
 * alone. The loops read those again and again, and the kernel reads each once. */
#ifndef REWRITE_GUARD_OVERLAP_H
#define REWRITE_GUARD_OVERLAP_H

#include "rewrite/model/tree.h"

/* Requires that what `expression` reads from memory lies outside the result. `result` is its array
 * and its stride, as arguments of a call. A null expression adds nothing. */
void guard_outside_result(const Node *expression, const char *result, Text *guard);

#endif
