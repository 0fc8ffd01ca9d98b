/* Weighs a pass through a tiled scratch file against reading panels in many short pieces. */
#ifndef RUN_TILING_H
#define RUN_TILING_H

#include "plan/plan.h"
#include "run/matrix.h"

/* Whether the matrix that is streamed, A or the factor, should be tiled. */
bool tiling_pays(const Plan *plan, const Access *access);

#endif
