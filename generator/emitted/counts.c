#include "emitted/counts.h"

#include "emitted/child.h"
#include "plan/ranks/distribution.h"

int64_t counts_workspace_words(const Plan *plan)
{
    return plan->distribution ? plan->distribution->total.peak : plan->cost.peak;
}

static void check_count(const char *what, uint64_t counted, const char *witness, Wide expected)
{
    if (counted != expected)
        child_reject("it counts %" PRIu64 " %s, but %s %" PRId64, counted, what, witness,
                     (int64_t)expected);
}

void counts_check_seen(const tg_call *call, const Trace *trace)
{
    check_count("loads", call->counted.loads, "its stores saw", trace->loads);
    check_count("stores", call->counted.stores, "its stores saw", trace->stores);
}

void counts_check_sent(const tg_call *call, LinkBytes moved, Type type)
{
    check_count("words sent", call->sent, "its link saw", (Wide)moved.sent / type_bytes(type));
    check_count("words received", call->received, "its link saw",
                (Wide)moved.received / type_bytes(type));
}

/* With -m any, a plan counts one column. Only the loads of the result do not grow with M. */
static RankCost planned_cost(const Plan *plan, int64_t m, int rank)
{
    const Problem *problem = &plan->problem;
    RankCost cost = {
        .loads = plan->cost.loads, .stores = plan->cost.stores, .peak = plan->cost.peak};
    if (plan->distribution)
        cost = plan->distribution->share[rank];
    if (problem->any_m) {
        const Wide fixed = problem_reads(problem, kernel_result(problem->kernel)) ? cost.stores : 0;
        cost.loads = fixed + (cost.loads - fixed) * m;
        cost.sent *= m;
        cost.received *= m;
    }
    return cost;
}

void counts_check_planned(const tg_call *call, const Plan *plan, int64_t m, int rank)
{
    const RankCost cost = planned_cost(plan, m, rank);
    check_count("loads", call->counted.loads, "the plan has", cost.loads);
    check_count("stores", call->counted.stores, "the plan has", cost.stores);
    check_count("words held at once", call->counted.peak_words, "the plan has", cost.peak);
    check_count("words sent", call->sent, "the plan has", cost.sent);
    check_count("words received", call->received, "the plan has", cost.received);
}
