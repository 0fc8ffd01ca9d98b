/* A wide panel is fast, and a narrow one leaves more for the blocks. The default may cost what
 * blocking_reference_budget allows, and is narrowed if it costs more. Any room that is left goes
 * first to do without the buffer, and then to a wider panel. */
#include "plan/panel.h"

#include "plan/cheapest.h"
#include "plan/direct.h"
#include "plan/strategy.h"

enum { PANEL_STEP = 8 };

/* Null if that blocking leaves no room for the register tile, or its panel is too narrow for one.
 */
static Plan *plan_with(const Plan *plan, Blocking blocking)
{
    if (blocking.tile == 0 || (blocking.lanes == 1) != (plan->blocking.lanes == 1))
        return NULL;
    return plan_cheapest(&plan->problem, &blocking, &(Error){0});
}

static Plan *plan_with_panel(const Plan *plan, int64_t panel)
{
    const Blocking blocking = blocking_near(&plan->problem, panel);
    return plan_with(plan, plan->blocking.buffered
                               ? blocking
                               : blocking_without_buffer(&plan->problem, blocking));
}

/* Takes `other`, and gives it back only if it costs the same as the plan. */
static Plan *if_free(const Plan *plan, Plan *other)
{
    if (other && other->blocking.sliver >= plan->blocking.sliver &&
        other->cost.loads == plan->cost.loads && other->cost.stores == plan->cost.stores &&
        !other->fallback == !plan->fallback)
        return other;
    plan_free(other);
    return NULL;
}

static bool costs_no_more(const void *context, int64_t steps)
{
    const Plan *plan = context;
    Plan *wider = if_free(plan, plan_with_panel(plan, plan->blocking.panel + steps * PANEL_STEP));
    const bool is_free = wider != NULL;
    plan_free(wider);
    return is_free;
}

/* Blocks seldom fill the budget. Stages do, since their tiles take any size. */
static bool may_have_room(const Plan *plan)
{
    const bool has_stages =
        plan->problem.kernel->strategies[0]->split && plan->blocking.whole < plan->problem.n;
    return !has_stages && !problem_has_overrides(&plan->problem);
}

/* A panel that arrives whole takes fewer and longer transfers. Null if that is not free. */
static Plan *without_buffer(const Plan *plan)
{
    if (!plan->blocking.buffered || !may_have_room(plan))
        return NULL;
    return if_free(plan, plan_with(plan, blocking_without_buffer(&plan->problem, plan->blocking)));
}

/* Null if no wider panel is free. */
static Plan *widened(const Plan *plan)
{
    if (!may_have_room(plan))
        return NULL;
    int64_t steps =
        largest_passing((blocking_widest_panel(&plan->problem) - plan->blocking.panel) / PANEL_STEP,
                        costs_no_more, plan);
    return steps ? plan_with_panel(plan, plan->blocking.panel + steps * PANEL_STEP) : NULL;
}

/* The most words that the plan should move. A named schedule keeps its panel, so none beats `auto`.
 */
static int64_t allowance(const Plan *plan)
{
    Problem problem = plan->problem;
    if (problem.in_cache || !problem_is_unforced(&problem))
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
    const int64_t least = max(plan->blocking.panel / 2, blocking_narrowest_panel(&plan->problem));
    for (int64_t panel = plan->blocking.panel - 1; panel >= least;) {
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

/* Takes both. `better` may be null. */
static Plan *replaced(Plan *plan, Plan *better)
{
    if (!better)
        return plan;
    plan_free(plan);
    return better;
}

Plan *plan_for_one_memory(const Problem *problem, Error *error)
{
    Blocking blocking;
    if (!strategy_select(problem, &(const Strategy *){0}, error) ||
        !(direct_choose(problem, &blocking) || blocking_choose(problem, &blocking, error)))
        return NULL;
    Plan *plan = plan_cheapest(problem, &blocking, error);
    if (!plan || blocking.method != METHOD_PACKED || has_many_triangle_blocks(plan))
        return plan;
    const int64_t allowed = problem->panel ? INT64_MAX : allowance(plan);
    if (!problem->panel && !is_acceptable(plan, allowed))
        return replaced(plan, narrowed(plan, allowed));
    plan = replaced(plan, without_buffer(plan));
    return problem->panel ? plan : replaced(plan, widened(plan));
}
