#include "plan/shrink.h"

#include "base/memory.h"
#include "plan/direct.h"
#include "plan/update_table.h"

/* templates/schedule/update.c.in does the same. */
Update shrink_update(const Plan *holder, const Update *update, int64_t rows)
{
    Update it = *update;
    it.rows = rows;
    it.head = min(update->head, rows);
    const Streaming strip = design_strip_cost(holder->ranges->design, &holder->problem,
                                              &holder->blocking, it.head, rows);
    it.cost = update_design_cost(&it, &holder->blocking);
    it.cost = (Streaming){it.cost.streamed + strip.streamed, max(it.cost.peak, strip.peak)};
    Zones zones[MOST_ZONE_SIZES];
    for (int i = update_zones(&it, zones); i-- > 0;) {
        const Streaming zone =
            shrink_update(holder, plan_update(holder, zones[i].rows), zones[i].rows).cost;
        it.cost = (Streaming){it.cost.streamed + zones[i].count * zone.streamed,
                              max(it.cost.peak, zone.peak)};
    }
    return it;
}

typedef struct {
    const Plan *holder;
    UpdateTable *table;
} ShrunkUpdates;

static const Update *find_shrunk(const void *context, int64_t rows)
{
    const ShrunkUpdates *it = context;
    const KnownUpdate *known = update_table_find(it->table, rows);
    const Update *planned = plan_update(it->holder, rows);
    if (!known && planned)
        known = update_table_add(
            it->table, (KnownUpdate){shrink_update(it->holder, planned, rows), .is_used = true});
    return known ? &known->update : NULL;
}

static bool visit_all(void *context, const Visit *visit)
{
    (void)context, (void)visit;
    return true;
}

static void keep_updates(const Plan *holder, Plan *plan)
{
    const ShrunkUpdates shrunk = {holder, update_table_create()};
    walk_step(&(Walk){visit_all, .find_update = find_shrunk, .table = &shrunk, .samples = true},
              plan->root, scope_of(&plan->problem));
    plan->updates = update_table_used(shrunk.table, &plan->update_count);
    update_table_free(shrunk.table);
}

Plan *shrink_plan(const Plan *holder, const Plan *range, int64_t n, int64_t m)
{
    Plan *plan = allocate(1, sizeof *plan);
    *plan = (Plan){range->problem, range->blocking, range->schedule, .root = range->root};
    plan->problem.any_n = plan->problem.any_m = false;
    plan->problem.n = n;
    plan->problem.m = kernel_has_m(plan->problem.kernel) ? m : n;
    plan->blocking.whole = min(plan->blocking.whole, n);
    if (plan->blocking.method == METHOD_DIRECT) {
        plan->cost = direct_cost(&plan->problem, &plan->blocking);
        return plan;
    }
    keep_updates(holder, plan);
    const Walk updates = plan_walker(plan);
    plan->cost =
        step_cost(plan->root, scope_of(&plan->problem), &plan->problem, &plan->blocking, &updates);
    return plan;
}
