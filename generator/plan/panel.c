/* A wide panel is fast, and a narrow one leaves more for the blocks. The default may cost what
 * blocking_reference_budget allows. It is narrowed if it costs more, and widened while that is
 * free. */
#include "plan/panel.h"

#include "plan/cheapest.h"
#include "plan/strategy.h"

enum { PANEL_STEP = 8 };

/* Null if that panel leaves no room for the register tile, or is too narrow for one. */
static Plan *plan_with_panel(const Plan *plan, int64_t panel)
{
    const Blocking blocking = blocking_near(&plan->problem, panel);
    if (blocking.tile == 0 || (blocking.lanes == 1) != (plan->blocking.lanes == 1))
        return NULL;
    return plan_cheapest(&plan->problem, &blocking, &(Error){0});
}

static bool costs_no_more(const void *context, int64_t steps)
{
    const Plan *plan = context;
    Plan *wider = plan_with_panel(plan, plan->blocking.panel + steps * PANEL_STEP);
    bool free_of_cost = wider && wider->blocking.sliver >= plan->blocking.sliver &&
                        wider->cost.loads == plan->cost.loads &&
                        wider->cost.stores == plan->cost.stores &&
                        !wider->fallback == !plan->fallback;
    plan_free(wider);
    return free_of_cost;
}

static bool has_stages(const Plan *plan)
{
    return plan->problem.kernel->strategies[0]->split && plan->blocking.whole < plan->problem.n;
}

/* Blocks seldom fill the budget. Stages do, since their tiles take any size. Null if it cannot be
 * done. */
static Plan *widened(const Plan *plan)
{
    if (has_stages(plan) || problem_has_overrides(&plan->problem))
        return NULL;
    int64_t steps =
        largest_passing((blocking_widest_panel(&plan->problem) - plan->blocking.panel) / PANEL_STEP,
                        costs_no_more, plan);
    return steps ? plan_with_panel(plan, plan->blocking.panel + steps * PANEL_STEP) : NULL;
}

/* The most words that the plan should move. */
static int64_t allowance(const Plan *plan)
{
    Problem problem = plan->problem;
    if (problem.in_cache || problem_has_overrides(&problem))
        return INT64_MAX;
    problem.budget = blocking_reference_budget(&problem);
    problem.panel = 1;
    Plan *reference = plan_for_one_memory(&problem, &(Error){0});
    const int64_t moved = reference ? plan_moved(reference) : INT64_MAX;
    plan_free(reference);
    return moved;
}

/* Only the user's own blocks can pass the budget. */
static bool is_acceptable(const Plan *plan, int64_t allowed)
{
    return plan_moved(plan) <= allowed &&
           (plan->cost.peak <= plan->problem.budget || !plan->problem.overrides.blocks);
}

/* Down to about half the width, past which speed would pay too much for the words. Null if that is
 * not enough. */
static Plan *narrowed(const Plan *plan, int64_t allowed)
{
    for (int64_t panel = plan->blocking.panel - 1; panel >= max(plan->blocking.panel / 2, 2);) {
        Plan *narrower = plan_with_panel(plan, panel);
        if (!narrower || is_acceptable(narrower, allowed))
            return narrower;
        panel = min(panel, narrower->blocking.panel) - 1;
        plan_free(narrower);
    }
    return NULL;
}

/* Then the cost is smooth in S, and triangle blocks have fewer rows than the default panel allows
 * for. So no other panel is worth the time to plan it. */
static bool has_many_triangle_blocks(const Plan *plan)
{
    enum { MANY_TILES = 48 };
    const Update *largest = plan->update_count ? &plan->updates[plan->update_count - 1] : NULL;
    return largest && largest->head > 0 && plan->problem.n > MANY_TILES * plan->blocking.tile &&
           !plan->problem.overrides.blocks;
}

Plan *plan_for_one_memory(const Problem *problem, Error *error)
{
    Blocking blocking;
    if (!strategy_select(problem, &(const Strategy *){0}, error) ||
        !blocking_choose(problem, &blocking, error))
        return NULL;
    Plan *plan = plan_cheapest(problem, &blocking, error);
    if (!plan || problem->panel || blocking.method != METHOD_PACKED ||
        has_many_triangle_blocks(plan))
        return plan;
    const int64_t allowed = allowance(plan);
    Plan *better = is_acceptable(plan, allowed) ? widened(plan) : narrowed(plan, allowed);
    if (!better)
        return plan;
    plan_free(plan);
    return better;
}
