/* The strategies that several kernels can use. Each has a file in this folder. */
#ifndef PLAN_STRATEGIES_STRATEGIES_H
#define PLAN_STRATEGIES_STRATEGIES_H

#include "plan/strategy.h"

/* For updates. The list ends with null. */
extern const Strategy square_update, tbs, tiled, plane, heavy_line, from_catalogue, own_blocks;
extern const Strategy *const update_strategies[];

/* For kernels in stages. */
extern const Strategy one_stage, lbc, staged;

/* For a result that is a rectangle. */
extern const Strategy square_tiles;

#endif
