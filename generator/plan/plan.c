#include "plan/plan.h"

#include "base/memory.h"
#include "plan/planner.h"
#include "plan/sharing.h"
#include "plan/solve.h"

#include <stdlib.h>
#include <string.h>

void plan_free(Plan *plan)
{
    if (!plan)
        return;
    sharing_free(plan->sharing);
    free(plan->fallback);
    free(plan->stages);
    free(plan->updates);
    planes_free(&plan->planes);
    free(plan->strip_nest);
    free(plan->stage_nest);
    free(plan);
}

static int compare_rows(const void *rows, const void *update)
{
    int64_t a = *(const int64_t *)rows, b = ((const Update *)update)->rows;
    return (a > b) - (a < b);
}

const Update *plan_update(const Plan *plan, int64_t rows)
{
    if (plan->update_count == 0)
        return NULL;
    return bsearch(&rows, plan->updates, plan->update_count, sizeof(Update), compare_rows);
}

const Update *plan_top_update(const Plan *plan)
{
    return plan->problem.kernel == KERNEL_SYRK ? plan_update(plan, plan->problem.n) : NULL;
}

Wide plan_source_loads(const Plan *plan)
{
    const Update *top = plan_top_update(plan);
    return top ? plan->cost.loads - problem_reads_result(&plan->problem) * triangle(top->rows) : 0;
}

static void plan_syrk(Plan *plan, Planner *planner)
{
    const Problem *problem = &plan->problem;
    Update top = planner_use(planner, problem->n);
    const char *reason = planner_fallback(planner, problem->n);
    plan->schedule = top.strategy;
    plan->cost = update_cost(&top, problem_depth(problem));
    if (!problem_reads_result(problem))
        plan->cost.loads -= triangle(problem->n);
    if (reason)
        plan->fallback =
            string_format("%s falls back to square tiles: %s", problem->schedule, reason);
}

static void add_stage(Plan *plan, Planner *planner, int64_t first, int64_t last)
{
    int64_t width = last - first, below = plan->problem.n - last;
    APPEND(plan->stages, plan->stage_count, ((Stage){first, last}));
    plan->cost = cost_add(plan->cost, planner_stage_cost(planner, width, below));
    if (below > 0)
        planner_use(planner, below);
}

static void note_fallbacks(Plan *plan, const Planner *planner)
{
    size_t count = 0;
    const char *first_reason = NULL;
    for (size_t i = 0; i + 1 < plan->stage_count; i++) {
        const char *reason = planner_fallback(planner, plan->problem.n - plan->stages[i].last);
        count += reason != NULL;
        first_reason = first_reason ? first_reason : reason;
    }
    if (first_reason)
        plan->fallback = string_format(
            "%zu of the %zu trailing updates fall back to square tiles; in the largest, %s", count,
            plan->stage_count - 1, first_reason);
}

static void plan_cholesky(Plan *plan, Planner *planner, const Strategy *strategy)
{
    Widths widths = {0};
    if (plan->problem.n > 0)
        strategy->split(planner, &widths);
    int64_t first = 0;
    for (size_t i = 0; i < widths.count; first += widths.width[i++])
        add_stage(plan, planner, first, first + widths.width[i]);
    free(widths.width);
    plan->schedule = strategy->name;
    note_fallbacks(plan, planner);
}

/* A null strategy lets the planner mix those of SYRK. */
static Plan *plan_by(const Problem *problem, const Layout *layout, const Strategy *strategy)
{
    Plan *plan = allocate(1, sizeof *plan);
    *plan = (Plan){.problem = *problem, .layout = *layout};
    if (strategy && strategy->adjust)
        strategy->adjust(problem, &plan->layout);
    bool syrk = problem->kernel == KERNEL_SYRK;
    Planner *planner =
        planner_create(problem, &plan->layout, syrk ? strategy : strategy->updates, &plan->planes);
    if (syrk)
        plan_syrk(plan, planner);
    else
        plan_cholesky(plan, planner, strategy);
    plan->updates = planner_used(planner, &plan->update_count);
    planner_free(planner);
    plan->strip_nest = nest_strip(&plan->layout);
    plan->stage_nest = nest_stage(&plan->layout);
    return plan;
}

static Plan *keep_cheaper(Plan *best, Plan *other)
{
    bool better =
        !best || other->cost.loads + other->cost.stores < best->cost.loads + best->cost.stores;
    plan_free(better ? best : other);
    return better ? other : best;
}

static Plan *plan_cheapest(const Problem *problem, const Layout *layout, const Strategy *named)
{
    if (named || problem->kernel == KERNEL_SYRK)
        return plan_by(problem, layout, named);
    Plan *best = NULL;
    for (const Strategy *const *strategy = strategies; *strategy; strategy++)
        if ((*strategy)->kernel == problem->kernel)
            best = keep_cheaper(best, plan_by(problem, layout, *strategy));
    return best;
}

enum { PANEL_STEP = 8 };

typedef struct {
    const Plan *plan;
    const Strategy *strategy;
} Widening;

/* Null if so wide a panel leaves no room for the register tile. */
static Plan *plan_wider(const Widening *trial, int64_t steps)
{
    const Plan *plan = trial->plan;
    Layout layout = layout_near(&plan->problem, plan->layout.panel + steps * PANEL_STEP);
    if (layout.tile == 0 || layout.sliver != plan->layout.sliver)
        return NULL;
    return plan_cheapest(&plan->problem, &layout, trial->strategy);
}

static bool costs_no_more(const void *context, int64_t steps)
{
    const Plan *plan = ((const Widening *)context)->plan;
    Plan *wider = plan_wider(context, steps);
    bool free_of_cost = wider && wider->cost.loads == plan->cost.loads &&
                        wider->cost.stores == plan->cost.stores &&
                        !wider->fallback == !plan->fallback;
    plan_free(wider);
    return free_of_cost;
}

/* Blocks seldom fill the budget, and what they leave can go to a wider panel at no cost in words.
 * Stages fill it, since their tiles take any size. Takes `plan`. */
static Plan *widen_panel(Plan *plan, const Strategy *strategy)
{
    const Problem problem = plan->problem;
    bool has_room = problem.kernel == KERNEL_SYRK || plan->layout.whole == problem.n;
    if (!has_room || problem.panel || plan->layout.method != METHOD_PACKED ||
        problem_has_overrides(&problem))
        return plan;
    Widening trial = {plan, strategy};
    int64_t steps = largest_passing(
        (layout_widest_panel(&problem) - plan->layout.panel) / PANEL_STEP, costs_no_more, &trial);
    if (steps == 0)
        return plan;
    Plan *wider = plan_wider(&trial, steps);
    plan_free(plan);
    return wider;
}

static Plan *plan_solve(const Problem *problem, Error *error)
{
    Plan *plan = allocate(1, sizeof *plan);
    plan->problem = *problem;
    if (solve_plan(plan, error))
        return plan;
    plan_free(plan);
    return NULL;
}

/* Takes `plan`, which may be null. */
static Plan *unless_overflowing(Plan *plan, Error *error)
{
    if (!plan || plan->cost.loads + plan->cost.stores <= INT64_MAX)
        return plan;
    plan_free(plan);
    error_set(error, STATUS_USAGE,
              "the size overflows: this problem would move more than 2^63 words");
    return NULL;
}

Plan *plan_with_layout(const Problem *problem, const Layout *layout, Error *error)
{
    const Strategy *strategy = NULL;
    if (!strategy_select(problem, &strategy, error))
        return NULL;
    return unless_overflowing(plan_cheapest(problem, layout, strategy), error);
}

Plan *plan_create(const Problem *problem, Error *error)
{
    const Strategy *strategy = NULL;
    Layout layout;
    if (problem->kernel == KERNEL_SOLVE)
        return unless_overflowing(plan_solve(problem, error), error);
    if (problem->ranks)
        return sharing_plan(problem, error);
    if (!strategy_select(problem, &strategy, error) || !layout_choose(problem, &layout, error))
        return NULL;
    Plan *plan = plan_with_layout(problem, &layout, error);
    return plan ? widen_panel(plan, strategy) : NULL;
}

Plan *plan_otherwise(const Plan *plan, const char *schedule)
{
    Problem problem = plan->problem;
    problem.schedule = schedule;
    problem.overrides = (Overrides){0};
    return plan_create(&problem, &(Error){0});
}

int64_t plan_moved(const Plan *plan)
{
    return (int64_t)(plan->cost.loads + plan->cost.stores);
}

int64_t plan_peak(const Plan *plan)
{
    return plan->sharing ? plan->sharing->total.peak : plan->cost.peak;
}
