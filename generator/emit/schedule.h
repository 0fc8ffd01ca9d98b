/* The tree of steps as C: a function for each routine, and run_schedule for the root. */
#ifndef EMIT_SCHEDULE_H
#define EMIT_SCHEDULE_H

#include "emit/template.h"
#include "plan/usage.h"

/* `prefix` starts the names of the header's macros. */
void bind_schedule(Bindings *bindings, const Plan *plan, const PlanUsage *usage,
                   const char *prefix);

#endif
