/* Chooses the ranges of N, from the largest down. A plan serves smaller N for as long as it moves
 * little more than their own plans would. */
#include "base/memory.h"
#include "kernels/operands.h"
#include "plan/cheapest.h"
#include "plan/direct.h"
#include "plan/panel.h"
#include "plan/range_updates.h"
#include "plan/ranges.h"
#include "plan/shrink.h"

#include <stdlib.h>
#include <string.h>

/* Over a plan with the same panel, and over one that chooses its own. */
#define MOST_EXCESS 0.02
#define MOST_EXCESS_IN_ALL 0.028

/* The steps down, as fractions of N. */
enum { LONGEST_STEP = 24, SHORTEST_STEP = 200 };

/* If M is left open, and is no length of a sum, tiles are shaped for this many columns. */
enum { MANY_COLUMNS = 1 << 16 };

static Problem with_order(const Problem *problem, int64_t n)
{
    Problem it = *problem;
    it.n = n;
    it.m = kernel_has_m(it.kernel) ? it.m : n;
    return it;
}

static bool suits_direct(const void *problem, int64_t n)
{
    const Problem it = with_order(problem, n);
    return direct_choose(&it, &(Blocking){0});
}

Plan *ranges_plan_direct(const Problem *problem)
{
    Problem it = with_order(problem, largest_passing(problem->n, suits_direct, problem));
    Blocking blocking;
    it.batch = false;
    if (!direct_choose(&it, &blocking) || (it.rewritten && it.n < problem->n))
        return NULL;
    if (it.any_m && it.kernel->depth != SIZE_M)
        it.m = blocking.panel;
    return plan_cheapest(&it, &blocking, &(Error){0});
}

/* Without a budget, or in the least code, square tiles serve every N. */
static bool wants_one_plan(const Problem *problem)
{
    return problem->in_cache || problem->compact || strcmp(problem->schedule, "square") == 0;
}

static void hold_ranges(Planner *planner, const Step *passes)
{
    (void)passes;
    Plan *plan = planner->plan;
    plan->ranges = allocate(1, sizeof *plan->ranges);
    if (!planner->update)
        return;
    plan->ranges->design = planner->update->body;
    const Update square = {.rows = plan->problem.n, .strategy = square_update.name};
    if (wants_one_plan(&plan->problem))
        APPEND(plan->updates, plan->update_count, square);
    else
        range_updates_choose(planner);
}

static Plan *plan_fixed(const Plan *holder, int64_t n, Error *error)
{
    Problem problem = with_order(&holder->problem, n);
    problem.any_n = false;
    if (wants_one_plan(&problem))
        problem.schedule = square_update.name;
    return plan_cheapest(&problem, &holder->blocking, error);
}

static bool is_nearly_best(const Plan *holder, const Plan *range, int64_t n)
{
    Plan *shrunk = shrink_plan(holder, range, n, holder->problem.m);
    Plan *best = plan_fixed(holder, n, &(Error){0});
    const bool is_near =
        !best || (double)plan_moved(shrunk) <= (1 + MOST_EXCESS) * (double)plan_moved(best);
    plan_free(shrunk);
    plan_free(best);
    return is_near;
}

/* A kernel that is one update has the same tree for every N. */
static int64_t least_served(const Plan *holder, const Plan *range, int64_t lowest)
{
    const int64_t top = range->problem.n;
    int64_t served = top;
    if (wants_one_plan(&holder->problem) || plan_top_update(range))
        return lowest;
    /* Rectangles are quick to plan, and their cost jumps wherever the number of tiles does. */
    const int64_t longest = kernel_has_m(range->problem.kernel) ? SHORTEST_STEP : LONGEST_STEP;
    for (int64_t step = max(top / longest, 1); served > lowest;) {
        const int64_t n = max(served - min(step, max(served / longest, 1)), lowest);
        if (is_nearly_best(holder, range, n))
            served = n;
        else if (step > max(served / SHORTEST_STEP, 1))
            step /= 2;
        else
            break;
    }
    return served;
}

static bool choose_ranges(Plan *holder, Error *error)
{
    Ranges *ranges = holder->ranges;
    const int64_t lowest = ranges_least_n(ranges, 0);
    for (int64_t top = holder->problem.n; top >= lowest;) {
        Plan *range = plan_fixed(holder, top, error);
        if (!range)
            return false;
        top = least_served(holder, range, lowest) - 1;
        APPEND(ranges->plan, ranges->count, range);
        memmove(ranges->plan + 1, ranges->plan, (ranges->count - 1) * sizeof(Plan *));
        ranges->plan[0] = range;
    }
    return true;
}

static void drop_unused_updates(Plan *holder)
{
    int64_t rows = 0;
    for (size_t i = 0; i < holder->ranges->count; i++) {
        const Plan *range = holder->ranges->plan[i];
        if (range->update_count > 0)
            rows = max(rows, range->updates[range->update_count - 1].rows);
    }
    holder->update_count = rows ? (size_t)(plan_update(holder, rows) - holder->updates) + 1 : 0;
}

/* A list's blocks fit the budget, but may be largest at any number of rows. */
static int64_t peak_of(const Plan *holder)
{
    const Ranges *ranges = holder->ranges;
    int64_t peak = max(ranges_bounded_peak(holder), ranges->direct ? ranges->direct->cost.peak : 0);
    for (size_t i = 0; i < ranges->count; i++)
        peak = max(peak, ranges->plan[i]->cost.peak);
    for (const Update *it = holder->updates; it < holder->updates + holder->update_count; it++)
        peak = max(peak, it->design.list ? holder->problem.budget : it->cost.peak);
    return peak;
}

/* With panels of about that width, or the default if it is 0. */
static Plan *create_holder(Problem problem, int64_t panel, Error *error)
{
    Plan *direct = ranges_plan_direct(&problem);
    Blocking blocking = direct ? direct->blocking : (Blocking){0};
    if (problem.any_m && problem.kernel->depth != SIZE_M)
        problem.m = MANY_COLUMNS;
    if (ranges_direct_n(&(Ranges){.direct = direct}) < problem.n &&
        !blocking_choose(&problem, &blocking, error)) {
        plan_free(direct);
        return NULL;
    }
    if (panel > 0)
        blocking = blocking_near(&problem, panel);
    const Strategy *first = problem.kernel->strategies[0];
    Plan *holder =
        planner_run_with(&problem, &blocking, first->propose ? NULL : first, hold_ranges);
    holder->ranges->direct = direct;
    holder->schedule = problem.schedule;
    return holder;
}

static Plan *plan_with_panel(const Problem *problem, int64_t panel, Error *error)
{
    Plan *holder = create_holder(*problem, panel, error);
    if (!holder || !choose_ranges(holder, error)) {
        plan_free(holder);
        return NULL;
    }
    drop_unused_updates(holder);
    holder->cost.peak = peak_of(holder);
    return holder;
}

/* The panel of that N's own plan, if it is narrower, and saves more than the ranges may cost. */
static int64_t panel_that_pays(const Plan *holder, int64_t n)
{
    Problem problem = with_order(&holder->problem, n);
    problem.any_n = false;
    Plan *own = plan_for_one_memory(&problem, &(Error){0}),
         *shrunk = ranges_plan_at(holder, n, problem.m);
    const bool pays =
        own && own->blocking.method == METHOD_PACKED &&
        own->blocking.panel < holder->blocking.panel &&
        (double)plan_moved(shrunk) > (1 + MOST_EXCESS_IN_ALL) * (double)plan_moved(own);
    const int64_t panel = pays ? own->blocking.panel : 0;
    plan_free(own);
    plan_free(shrunk);
    return panel;
}

/* A plan of one size narrows its panel where that spares it a step up in cost. Such steps are
 * high only while the triangle is a few times the memory. Returns 0 if no N gains much by it. */
static int64_t narrower_panel(const Plan *holder)
{
    enum { MOST_TILES = 8, STEP = 64 };
    const Problem *problem = &holder->problem;
    const int64_t last = min(problem->n, MOST_TILES * holder->blocking.tile);
    if (wants_one_plan(problem) || problem->panel || holder->blocking.method != METHOD_PACKED)
        return 0;
    int64_t panel =
        holder->blocking.whole < last ? panel_that_pays(holder, holder->blocking.whole + 1) : 0;
    for (int64_t n = max(ranges_least_n(holder->ranges, 0), holder->blocking.tile / 4);
         n <= last && !panel; n += max(n / STEP, 1))
        panel = panel_that_pays(holder, n);
    return panel;
}

Plan *ranges_plan(const Problem *problem, Error *error)
{
    Plan *holder = plan_with_panel(problem, 0, error);
    for (int64_t panel; holder && (panel = narrower_panel(holder)) > 0;) {
        plan_free(holder);
        holder = plan_with_panel(problem, panel, error);
        if (holder && holder->blocking.panel > panel)
            break;
    }
    return holder;
}
