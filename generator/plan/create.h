/* From a problem to its plan. The plan is not yet proved. */
#ifndef PLAN_CREATE_H
#define PLAN_CREATE_H

#include "plan/plan.h"

/* By the schedule that the problem names. */
Plan *plan_create(const Problem *problem, Error *error);

/* The same problem by another schedule, or null if that cannot be planned. */
Plan *plan_otherwise(const Plan *plan, const char *schedule);

#endif
