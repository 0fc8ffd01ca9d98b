#include "plan/ranges.h"

#include "plan/direct.h"
#include "plan/shrink.h"

int64_t ranges_direct_n(const Ranges *ranges)
{
    const Problem *problem = ranges->direct ? &ranges->direct->problem : NULL;
    return !problem ? 0
           : direct_waits_for_columns(problem) && !problem->rewritten
               ? min(problem->n, direct_most_cached_rows(problem))
               : problem->n;
}

static const Plan *range_of(const Ranges *ranges, int64_t n, int64_t m)
{
    if (ranges->direct &&
        n <= (m <= DIRECT_FEW_COLUMNS ? ranges->direct->problem.n : ranges_direct_n(ranges)))
        return ranges->direct;
    size_t index = 0;
    while (ranges->plan[index]->problem.n < n)
        index++;
    return ranges->plan[index];
}

Plan *ranges_plan_at(const Plan *plan, int64_t n, int64_t m)
{
    return shrink_plan(plan, plan->ranges ? range_of(plan->ranges, n, m) : plan, n, m);
}

int64_t ranges_least_n(const Ranges *ranges, size_t index)
{
    return (index > 0 ? ranges->plan[index - 1]->problem.n : ranges_direct_n(ranges)) + 1;
}

size_t ranges_first_alike(const Ranges *ranges, size_t index)
{
    size_t first = 0;
    while (!steps_are_alike(ranges->plan[first]->root, ranges->plan[index]->root))
        first++;
    return first;
}

/* The largest size of each range of indices, or 0 where only N bounds it. */
typedef struct {
    int64_t of[RANGE_COUNT];
} SizeBounds;

static int64_t bound_of(const Step *step, Extent extent, const SizeBounds *bounds)
{
    if (step->most > 0 && step->most < LARGEST_N)
        return step->most;
    return extent.first.range == extent.last.range ? bounds->of[extent.first.range] : 0;
}

static int64_t bounded_peak(const Plan *plan, const Step *step, SizeBounds bounds)
{
    int64_t peak = 0;
    if (step->least > plan->problem.n)
        return 0;
    if (step->kind == STEP_NEST)
        bounds.of[step->range] = step->tiling.size;
    if (step->kind == STEP_BLOCK && step->block->shape != BLOCK_MIRRORED) {
        const int64_t rows = bound_of(step, step->rows, &bounds),
                      columns = bound_of(step, step->columns, &bounds);
        if (rows > 0 && columns > 0)
            peak = block_words(step->block, &plan->blocking, rows, columns, 0);
    }
    if (step->routine)
        peak = bounded_peak(plan, step->routine->body, bounds);
    for (int i = 0; i < step->children; i++)
        peak = max(peak, bounded_peak(plan, step->child[i], bounds));
    return peak;
}

int64_t ranges_bounded_peak(const Plan *plan)
{
    int64_t peak = 0;
    for (size_t i = 0; i < plan->ranges->count; i++)
        peak = max(peak, bounded_peak(plan, plan->ranges->plan[i]->root, (SizeBounds){0}));
    return peak;
}
