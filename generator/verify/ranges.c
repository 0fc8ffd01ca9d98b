#include "verify/ranges.h"

#include "plan/ranges.h"
#include "verify/designs.h"

static bool prove_every_n_is_served(const Proof *proof)
{
    const Ranges *ranges = proof->plan->ranges;
    for (size_t i = 0; i < ranges->count; i++)
        if (ranges->plan[i]->problem.n < ranges_least_n(ranges, i))
            return proof_refuse(proof, "its ranges of N are out of order");
    const int64_t beyond = ranges_least_n(ranges, ranges->count);
    return beyond > proof->plan->problem.n ||
           proof_refuse(proof, "no plan serves N = %" PRId64, beyond);
}

/* Even groups only shrink with the head. Those of a list are rounded, so each head is tried. */
static bool prove_smaller_heads(const Proof *proof, const Update *update, int64_t least)
{
    const Design *design = &update->design;
    Update it = *update;
    if (design->heavy + design->apex > least)
        return proof_refuse(proof, "the heavy zone overruns an update of %" PRId64 " rows", least);
    for (it.head = least; design->kind == DESIGN_LISTED && it.head < update->head; it.head++)
        if (!proof_fits(proof, update_design_cost(&it, &proof->plan->blocking).peak,
                        "a block of a list"))
            return false;
    return true;
}

/* A zone must go to an earlier update, or the recursion might not end. */
static bool prove_update(const Proof *proof, const Update *update, int64_t least)
{
    if (design_zones(&update->design) > 0 && update_zone_rows(update, 0) >= least)
        return proof_refuse(proof, "the update of %" PRId64 " rows would serve its own zones",
                            update->rows);
    return prove_head(proof, update) && prove_smaller_heads(proof, update, least);
}

bool prove_range_table(const Proof *proof)
{
    const Plan *plan = proof->plan;
    bool ok = prove_every_n_is_served(proof);
    for (size_t i = 0; ok && i < plan->update_count; i++)
        ok = prove_update(proof, &plan->updates[i], i ? plan->updates[i - 1].rows + 1 : 1);
    return ok && proof_fits(proof, ranges_bounded_peak(plan), "a whole tile");
}
