/* The rounds of a plan, of which those that are alike are kept once. */
#ifndef PLAN_RANKS_SHAPES_H
#define PLAN_RANKS_SHAPES_H

#include "plan/plan.h"

typedef struct {
    const Block *kind;
    RowGroup *group;
    int64_t count;
    /* Those of its first use, if its source is a triangle. Then what a slab streams depends on
     * where the terms lie, and not only on how many they are. */
    Span shaped_terms;
    int64_t uses;
    Wide depth; /* or else the columns streamed past it, over all uses */
} RoundShape;

typedef struct {
    RoundShape **shape;
    size_t count;
    void *index;
} RoundShapes;

RoundShapes round_shapes_of(const Plan *plan);
void round_shapes_free(RoundShapes *shapes);

#endif
