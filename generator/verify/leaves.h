/* The blocks under a step, as isl relations. Each visit of a block has a time, which is its path
 * from the step: the numbers of the children taken, and of the tiles. */
#ifndef VERIFY_LEAVES_H
#define VERIFY_LEAVES_H

#include "verify/proof.h"

/* The parameters of every relation here. */
#define LEAF_PARAMETERS "[n, m, first, last, top, head, end]"

/* Each range's ends, as expressions in those. Null is 0. */
typedef struct {
    const char *edge[RANGE_COUNT][2];
} SymbolicScope;

/* What the templates do for each kind of block is stated here, and is the trusted part of the
 * proof. A design counts as one block on its whole triangle, which is proved apart. */
typedef struct {
    isl_union_map *runs;  /* visit -> [i, j, p] */
    isl_union_map *times; /* visit -> time */
    isl_union_map *reads; /* [i, j, p] -> element */
    isl_union_map *writes;
    /* The positions that are streamed from the stores, by blocks that keep their sources, and by
     * those that overwrite one. */
    isl_union_set *streamed, *streamed_over;
    isl_union_set *factored; /* the positions that factoring a triangle runs */
} Leaves;

/* `given` is a condition on the parameters. Stages must not lie under the step. */
Leaves leaves_collect(const Proof *proof, const Step *step, SymbolicScope scope, const char *given);
void leaves_free(Leaves *leaves);

#endif
