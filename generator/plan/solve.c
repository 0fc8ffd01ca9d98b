#include "plan/solve.h"

enum { LEAST_BUDGET = 3, WIDEST_PANEL = 512 };

/* The words of L that a tile reads beside its own rows: each panel from the diagonal down. */
static Wide diagonal_loads(int64_t rows, int64_t panel)
{
    int64_t full = rows / panel, rest = rows % panel;
    return (Wide)panel * (full * rows - panel * triangle(full - 1)) + rest * rest;
}

/* Both sweeps cost the same. */
static Cost solve_cost(const Plan *plan)
{
    int64_t n = plan->problem.n, m = plan->problem.m, t = plan->layout.tile, b = plan->layout.panel;
    int64_t full = n / t, rest = n % t;
    Wide earlier = (Wide)t * triangle(full - 1) + (rest ? n - rest : 0);
    Wide factor = (Wide)t * t * triangle(full - 1) + (Wide)rest * (n - rest) +
                  full * diagonal_loads(t, b) + diagonal_loads(rest, b);
    return (Cost){2 * (ceil_div(m, plan->breadth) * factor + (earlier + n) * m), 2 * (Wide)n * m,
                  n > 0 && m > 0 ? t * (plan->breadth + b) + b * plan->breadth : 0};
}

bool solve_plan(Plan *plan, Error *error)
{
    const Problem *problem = &plan->problem;
    int64_t s = problem->budget, n = max(problem->n, 1), m = max(problem->m, 1);
    if (s < LEAST_BUDGET)
        return fail(error, STATUS_USAGE, "the budget is too small: give at least -S %d",
                    LEAST_BUDGET);
    int64_t side = square_root(s), panel = min(min(max(side / 8, 1), WIDEST_PANEL), n);
    int64_t widest = max(max(side - panel, (s - n * panel) / (n + panel)), 1);
    int64_t breadth = ceil_div(m, ceil_div(m, widest));
    int64_t tallest = (s - panel * breadth) / (breadth + panel);
    plan->layout = (Layout){
        .panel = panel, .lanes = problem_lanes(problem), .tile = ceil_div(n, ceil_div(n, tallest))};
    plan->breadth = breadth;
    plan->schedule = "square";
    plan->cost = solve_cost(plan);
    return true;
}
