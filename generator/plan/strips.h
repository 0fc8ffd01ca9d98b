/* A left-looking factorization in strips of columns, each of its own width. A strip's first block
 * is a trapezoid that holds its diagonal, and the others are rectangles as tall as will fit. A
 * stage is a run of strips, after which the trailing triangle is updated. */
#ifndef PLAN_STRIPS_H
#define PLAN_STRIPS_H

#include "plan/planner.h"

extern const Strategy by_strips;

typedef struct {
    Tiling stages, strips;
} Strips;

/* The cheapest for those two kinds of block. The planner must have its routine for updates. */
Strips strips_cheapest(Planner *planner, const Block *trapezoid, const Block *rectangle);

#endif
