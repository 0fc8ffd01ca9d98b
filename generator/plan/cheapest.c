#include "plan/cheapest.h"

#include "plan/planner.h"

static Plan *keep_cheaper(Plan *best, Plan *other)
{
    bool better = other && (!best || cost_moved(other->cost) < cost_moved(best->cost));
    plan_free(better ? best : other);
    return better ? other : best;
}

static bool is_superseded(const Problem *problem, const Blocking *blocking,
                          const Strategy *strategy)
{
    for (const Strategy *const *each = problem->kernel->strategies; *each; each++)
        if ((*each)->supersedes == strategy && !(*each)->objection(problem, blocking))
            return true;
    return false;
}

/* The planner mixes the strategies for updates by itself. Any others compete as whole plans. A
 * kernel's first strategy is its plainest. */
static Plan *compete(const Problem *problem, const Blocking *blocking, const Strategy *named)
{
    const Strategy *const *strategies = problem->kernel->strategies;
    if (blocking->method == METHOD_DIRECT || (problem->compact && !named))
        return planner_run(problem, blocking, strategies[0]);
    if (named || strategies[0]->propose)
        return planner_run(problem, blocking, named);
    Plan *best = NULL;
    for (; *strategies; strategies++)
        if (!is_superseded(problem, blocking, *strategies))
            best = keep_cheaper(best, planner_run(problem, blocking, *strategies));
    return best;
}

Plan *plan_cheapest(const Problem *problem, const Blocking *blocking, Error *error)
{
    const Strategy *strategy = NULL;
    if (!strategy_select(problem, &strategy, error))
        return NULL;
    Plan *plan = compete(problem, blocking, strategy);
    if (!plan) {
        plan = planner_run(problem, blocking, problem->kernel->strategies[0]);
        plan->fallback =
            string_format("%s falls back to square tiles: %s", problem->schedule,
                          strategy ? strategy->objection(problem, blocking) : "none applies");
    }
    if (cost_moved(plan->cost) <= INT64_MAX)
        return plan;
    plan_free(plan);
    error_set(error, STATUS_USAGE,
              "the size overflows: this problem would move more than 2^63 words");
    return NULL;
}
