/* Which steps of a plan ever have work, and what their blocks need. A kernel holds no other code.
 */
#ifndef PLAN_USAGE_H
#define PLAN_USAGE_H

#include "plan/plan.h"

typedef struct {
    const Step **at;
    size_t count;
} StepSet;

typedef struct {
    StepSet visited;
    StepSet skipped;  /* at some time, by their guards */
    StepSet blocks;   /* one step for each kind, in the order of their first use */
    bool has_designs; /* with blocks of their own */
    bool reads_back;  /* a block starts from what an earlier one has stored */
} PlanUsage;

PlanUsage usage_of(const Plan *plan);
void usage_free(PlanUsage *usage);

bool step_set_has(const StepSet *set, const Step *step);

/* Whether any block under the step has work. */
bool usage_has_work(const PlanUsage *usage, const Step *step);

#endif
