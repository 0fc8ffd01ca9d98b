#include "plan/plan.h"

#include "base/memory.h"
#include "kernels/operands.h"

#include <stdlib.h>

static void ranges_free(Ranges *ranges)
{
    if (!ranges)
        return;
    plan_free(ranges->direct);
    for (size_t i = 0; i < ranges->count; i++)
        plan_free(ranges->plan[i]);
    free(ranges->plan);
    free(ranges);
}

void plan_free(Plan *plan)
{
    if (!plan)
        return;
    ranges_free(plan->ranges);
    free(plan->distribution);
    free(plan->fallback);
    free(plan->updates);
    pool_free(&plan->pool);
    planes_free(&plan->planes);
    catalogue_free(&plan->catalogue);
    free(plan);
}

int64_t plan_moved(const Plan *plan)
{
    return (int64_t)cost_moved(plan->cost);
}

bool plan_stores_once(const Plan *plan)
{
    return plan->cost.stores == problem_words(&plan->problem, kernel_result(plan->problem.kernel));
}

const Update *plan_update(const Plan *plan, int64_t rows)
{
    size_t low = 0;
    for (size_t high = plan->update_count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (plan->updates[middle].rows < rows)
            low = middle + 1;
        else
            high = middle;
    }
    const bool found =
        low < plan->update_count && (plan->ranges || plan->updates[low].rows == rows);
    return found ? &plan->updates[low] : NULL;
}

const Update *plan_top_update(const Plan *plan)
{
    return plan_update(plan, plan->problem.n);
}

static const Update *find_update(const void *plan, int64_t rows)
{
    return plan_update(plan, rows);
}

Walk plan_walker(const Plan *plan)
{
    return (Walk){.find_update = find_update, .table = plan};
}

typedef struct {
    const Plan *plan;
    const Walk *given;
    bool *seen; /* for each update */
} DistinctWalk;

static bool visit_distinct(void *context, const Visit *visit)
{
    DistinctWalk *walk = context;
    bool *seen = visit->update ? &walk->seen[visit->update - walk->plan->updates] : &(bool){false};
    bool is_new = !*seen;
    *seen = true;
    return is_new && walk->given->visit(walk->given->context, visit);
}

static void skip_distinct(void *context, const Step *step)
{
    const Walk *given = ((DistinctWalk *)context)->given;
    if (given->skip)
        given->skip(given->context, step);
}

void plan_walk_distinct(const Plan *plan, const Walk *visitor)
{
    DistinctWalk distinct = {plan, visitor, allocate(plan->update_count, sizeof(bool))};
    walk_step(&(Walk){visit_distinct, &distinct, skip_distinct, find_update, plan, .samples = true},
              plan->root, scope_of(&plan->problem));
    free(distinct.seen);
}

void plan_walk_samples(const Plan *plan, const Step *step, bool (*visit)(void *, const Visit *),
                       void *context)
{
    Walk walk = plan_walker(plan);
    walk.visit = visit;
    walk.context = context;
    walk.samples = true;
    walk_step(&walk, step, scope_of(&plan->problem));
}
