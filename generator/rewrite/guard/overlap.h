/* The conditions under which the nest's own stores leave its sizes, strides, scalars and pointers
 * alone. The loops read those again and again, and the kernel reads each once. */
#ifndef REWRITE_GUARD_OVERLAP_H
#define REWRITE_GUARD_OVERLAP_H

#include "rewrite/read/tree.h"

/* Whether its own value is in memory that a matrix could hold. A plain variable is a whole object.
 */
bool node_reads_memory(const Node *node);

/* Requires that what `expression` reads from memory lies outside the result. `result` is the
 * arguments of IS_OUTSIDE that describe it. A null expression adds nothing. */
void guard_outside_result(const Node *expression, const char *result, Text *guard);

#endif
