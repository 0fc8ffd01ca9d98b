/* What a plan for -n any runs, at sizes below those that it was planned for. */
#ifndef PLAN_SHRINK_H
#define PLAN_SHRINK_H

#include "plan/plan.h"

/* The update on fewer rows. Its strip shrinks first, and then its groups do. Its zones take the
 * updates of `holder`, which is the plan that has the ranges. */
Update shrink_update(const Plan *holder, const Update *update, int64_t rows);

/* The tree of `range` at those sizes, with the updates of `holder`. It must outlive neither. */
Plan *shrink_plan(const Plan *holder, const Plan *range, int64_t n, int64_t m);

#endif
