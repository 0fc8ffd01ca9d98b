/* The updates of a plan for -n any. Each serves all numbers of rows down to the one before it. */
#ifndef PLAN_RANGE_UPDATES_H
#define PLAN_RANGE_UPDATES_H

#include "plan/planner.h"

/* Gives the planner's plan, which has ranges, updates for up to N rows. They are few, and each
 * loads little more than the best for its rows. */
void range_updates_choose(Planner *planner);

#endif
