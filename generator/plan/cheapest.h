/* The best plan for one memory. */
#ifndef PLAN_CHEAPEST_H
#define PLAN_CHEAPEST_H

#include "plan/plan.h"

/* By the schedule that the problem names, with a blocking that is already chosen. */
Plan *plan_cheapest(const Problem *problem, const Blocking *blocking, Error *error);

/* The same, and it chooses the blocking too. */
Plan *plan_for_one_memory(const Problem *problem, Error *error);

#endif
