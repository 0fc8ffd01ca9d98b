/* The best plan for one memory and one blocking. */
#ifndef PLAN_CHEAPEST_H
#define PLAN_CHEAPEST_H

#include "plan/plan.h"

/* By the schedule that the problem names. */
Plan *plan_cheapest(const Problem *problem, const Blocking *blocking, Error *error);

#endif
