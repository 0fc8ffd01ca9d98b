/* Plans for one memory, with the panel that suits the plan. */
#ifndef PLAN_PANEL_H
#define PLAN_PANEL_H

#include "plan/plan.h"

/* The problem must have no ranks. */
Plan *plan_for_one_memory(const Problem *problem, Error *error);

#endif
