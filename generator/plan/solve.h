/* The two triangular solves of L·Lᵀ·X = B. They have no symmetry to gain from, so each keeps a
 * rectangular tile of X resident, and streams panels of L and of the finished X past it. */
#ifndef PLAN_SOLVE_H
#define PLAN_SOLVE_H

#include "plan/plan.h"

/* Sets the plan's tile, panel, breadth and cost. */
bool solve_plan(Plan *plan, Error *error);

#endif
