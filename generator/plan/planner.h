/* Finds the cheapest update for each number of rows, and remembers it. */
#ifndef PLAN_PLANNER_H
#define PLAN_PLANNER_H

#include "plan/nest.h"
#include "plan/singer.h"
#include "plan/strategy.h"

typedef struct Entry Entry;

struct Planner {
    const Problem *problem;
    const Layout *layout;
    const Strategy *strategy; /* for the updates; null takes the best of all */
    Planes *planes;
    Entry *entries; /* a hash table by rows, whose capacity is a power of two */
    size_t capacity, count;
};

Planner *planner_create(const Problem *problem, const Layout *layout, const Strategy *strategy,
                        Planes *planes);
void planner_free(Planner *planner);

Update planner_update(Planner *planner, int64_t rows);

/* A stage of Cholesky with `below` rows after it, its trailing update included. */
Cost planner_stage_cost(Planner *planner, int64_t width, int64_t below);

/* Why the strategy had nothing to offer for `rows`, or null if it had. */
const char *planner_fallback(const Planner *planner, int64_t rows);

/* Like planner_update, and marks the update and all below it as part of the plan. */
Update planner_use(Planner *planner, int64_t rows);

/* The marked updates, by rising rows. The caller frees them. */
Update *planner_used(const Planner *planner, size_t *count);

#endif
