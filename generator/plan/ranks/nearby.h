/* Counts of ranks near a plan's own that do better. */
#ifndef PLAN_RANKS_NEARBY_H
#define PLAN_RANKS_NEARBY_H

#include "plan/plan.h"

typedef struct {
    int64_t ranks;
    double words; /* that are sent */
    double speed; /* all of the work, over the busiest rank's */
} Standing;

enum { MOST_NEARBY = 2 };

Standing standing_of(const Plan *plan);

/* At most one below and one above, each from a plan of its own. Returns how many. */
int nearby_better(const Plan *plan, Standing better[MOST_NEARBY]);

#endif
