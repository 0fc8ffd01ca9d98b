/* Transversal designs: c² blocks, each of which takes one group from each of k zones. */
#ifndef PLAN_DESIGNS_TRANSVERSAL_H
#define PLAN_DESIGNS_TRANSVERSAL_H

#include "plan/design.h"

typedef bool Existence(int64_t k, int64_t c);

/* The paper's condition: c ≥ k - 1, and c coprime with 2, ..., k - 2. */
Existence cyclic_exists;

/* That, or c ≥ k - 1 and a prime power. */
Existence transversal_exists;

/* The nearest c that exists and is at least, or at most, the one given; 0 if there is none. */
int64_t transversal_above(Existence *exists, int64_t k, int64_t c);
int64_t transversal_below(Existence *exists, int64_t k, int64_t c);

Design cyclic_design(int64_t k, int64_t c);

/* In GF(c) where only that is legal. Its field is left for transversal_finish, since few of the
 * designs that are costed are ever used. */
Design transversal_design(int64_t k, int64_t c);
void transversal_finish(Design *design);

/* With a heavy zone: the words of a block that takes so many rows from all the light zones and from
 * the heavy one; and those of a light zone's own block. */
int64_t transversal_heavy_words(const Blocking *blocking, int64_t k, int64_t light, int64_t heavy);
int64_t transversal_apex_words(const Blocking *blocking, int64_t zone, int64_t apex);

Streaming transversal_cost(const Design *design, int64_t rows, const Blocking *blocking);

#endif
