#include "plan/cheapest.h"

#include "plan/planner.h"

static Plan *keep_cheaper(Plan *best, Plan *other)
{
    bool better = other && (!best || cost_moved(other->cost) < cost_moved(best->cost));
    plan_free(better ? best : other);
    return better ? other : best;
}

/* The planner mixes the strategies for updates by itself. Any others compete as whole plans. */
static Plan *compete(const Problem *problem, const Blocking *blocking, const Strategy *named)
{
    const Strategy *const *strategies = problem->kernel->strategies;
    if (named || strategies[0]->propose)
        return planner_run(problem, blocking, named);
    Plan *best = NULL;
    for (; *strategies; strategies++)
        best = keep_cheaper(best, planner_run(problem, blocking, *strategies));
    return best;
}

Plan *plan_cheapest(const Problem *problem, const Blocking *blocking, Error *error)
{
    const Strategy *strategy = NULL;
    if (!strategy_select(problem, &strategy, error))
        return NULL;
    Plan *plan = compete(problem, blocking, strategy);
    if (!plan && strategy) {
        plan = planner_run(problem, blocking, problem->kernel->strategies[0]);
        plan->fallback = string_format("%s falls back to square tiles: %s", problem->schedule,
                                       strategy->objection(problem, blocking));
    }
    if (cost_moved(plan->cost) <= INT64_MAX)
        return plan;
    plan_free(plan);
    error_set(error, STATUS_USAGE,
              "the size overflows: this problem would move more than 2^63 words");
    return NULL;
}

enum { PANEL_STEP = 8 };

/* Null if so wide a panel leaves no room for the register tile. */
static Plan *plan_wider(const Plan *plan, int64_t steps)
{
    Blocking blocking = blocking_near(&plan->problem, plan->blocking.panel + steps * PANEL_STEP);
    if (blocking.tile == 0 || blocking.sliver != plan->blocking.sliver)
        return NULL;
    return plan_cheapest(&plan->problem, &blocking, &(Error){0});
}

static bool costs_no_more(const void *context, int64_t steps)
{
    const Plan *plan = context;
    Plan *wider = plan_wider(plan, steps);
    bool free_of_cost = wider && wider->cost.loads == plan->cost.loads &&
                        wider->cost.stores == plan->cost.stores &&
                        !wider->fallback == !plan->fallback;
    plan_free(wider);
    return free_of_cost;
}

/* Blocks seldom fill the budget, and what they leave can go to a wider panel at no cost in words.
 * Stages fill it, since their tiles take any size. Takes `plan`. */
static Plan *widen_panel(Plan *plan)
{
    const Problem *problem = &plan->problem;
    bool has_room = !problem->kernel->strategies[0]->split || plan->blocking.whole == problem->n;
    if (!has_room || problem->panel || plan->blocking.method != METHOD_PACKED ||
        problem_has_overrides(problem))
        return plan;
    int64_t steps = largest_passing(
        (blocking_widest_panel(problem) - plan->blocking.panel) / PANEL_STEP, costs_no_more, plan);
    if (steps == 0)
        return plan;
    Plan *wider = plan_wider(plan, steps);
    plan_free(plan);
    return wider;
}

Plan *plan_for_one_memory(const Problem *problem, Error *error)
{
    Blocking blocking;
    if (!strategy_select(problem, &(const Strategy *){0}, error) ||
        !blocking_choose(problem, &blocking, error))
        return NULL;
    Plan *plan = plan_cheapest(problem, &blocking, error);
    return plan ? widen_panel(plan) : NULL;
}
