/* The places where a dynamic program may cut a range. A first pass chooses among cuts on a grid,
 * and each later one among cuts near those already chosen, at a finer spacing. */
#ifndef PLAN_CUTS_H
#define PLAN_CUTS_H

#include "base/integer.h"

/* Rising from 0 to n. The caller frees `at`. */
typedef struct {
    int64_t *at;
    size_t count;
} Cuts;

/* Does nothing unless the cut lies past the last. */
void cuts_add(Cuts *cuts, int64_t at);

/* Each of the inner cuts, with up to `reach` more on either side. */
Cuts cuts_near(const Cuts *chosen, int64_t reach, int64_t spacing);

/* Follows `before` back from cut `last` to cut `first`, and adds the cuts that it passes, in rising
 * order. */
void cuts_retrace(const Cuts *cuts, const size_t *before, size_t first, size_t last, Cuts *chosen);

#endif
