/* A plan for -n any is a table from ranges of N to plans.
 *
 * The smallest N take the direct method. Each later range has the plan for its largest N, of which
 * a smaller N runs only a part: nests have fewer tiles, and listed tiles are cut off at one end. So
 * no block grows. All ranges have one blocking, and share the updates of the plan that holds them,
 * which has no tree of its own. */
#ifndef PLAN_RANGES_H
#define PLAN_RANGES_H

#include "plan/plan.h"

/* The problem's N is the largest. Its plan's cost has only the peak. */
Plan *ranges_plan(const Problem *problem, Error *error);

/* Just its part for the smallest N; or null if no N can have the direct method. A rewritten nest's
 * kernel has one part, so this is then for every N or for none. */
Plan *ranges_plan_direct(const Problem *problem);

/* What a plan for any N, or its direct part, runs for those sizes, as a plan of fixed sizes. It
 * must not outlive `plan`. */
Plan *ranges_plan_at(const Plan *plan, int64_t n, int64_t m);

/* The largest N that takes the direct method whatever M is; or 0. */
int64_t ranges_direct_n(const Ranges *ranges);

/* The least N of that range. */
int64_t ranges_least_n(const Ranges *ranges, size_t index);

/* The first range whose tree is like that one's. */
size_t ranges_first_alike(const Ranges *ranges, size_t index);

/* The most words that a block can take where a nest's tiles or a guard bound it, whatever N is. */
int64_t ranges_bounded_peak(const Plan *plan);

#endif
