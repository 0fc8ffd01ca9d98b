/* C = alpha·A·Aᵀ + beta·C. It is one update, which triangle blocks cover. */
#include "kernels/syrk.h"

#include "plan/bound.h"
#include "plan/planner.h"

#include <math.h>

enum { A };

static const StatementCode code[] = {
    {"scale", "C($i$, $j$) = beta == 0 ? 0 : $unfused$(beta * C($i$, $j$));\n"},
    {"update", "C($i$, $j$) += $unfused$(alpha * A($line$, $p$) * A($place$, $p$));\n"},
    {0}};

static const Loops loops = {
    SYRK_LOOPS_BUT_READS,
    .reads = "{ scale[i, j] -> c[i, j]; update[i, j, p] -> c[i, j];"
             "  update[i, j, p] -> a[i, p]; update[i, j, p] -> a[j, p] }",
    .code = code,
};

static void list_loops(const Problem *problem, const Loops *pass[MOST_PASSES])
{
    (void)problem;
    pass[0] = &loops;
}

double syrk_multiply_adds(const Problem *problem)
{
    return (double)triangle(problem->n) * (double)problem->m;
}

/* The paper's. */
int64_t syrk_bound(const Problem *problem)
{
    return bound_of_products(problem, problem_depth(problem), 2);
}

const Step *syrk_plan_with(Planner *planner, const Loops *pass, int left, int right)
{
    const Routine *update =
        planner_updates(planner, (Block){.left = {.operand = left}, .right = {.operand = right}});
    return step_pass(planner->pool, "add_product", "add the product to C", pass,
                     step_call(planner->pool, update, ALL(N), ALL(DEPTH)));
}

static const Step *plan(Planner *planner)
{
    return syrk_plan_with(planner, &loops, A, A);
}

const Kernel syrk_kernel = {
    .name = "syrk",
    .title = "SYRK",
    .formula = "C = alpha·A·Aᵀ + beta·C",
    .transposed_formula = "C = alpha·Aᵀ·A + beta·C",
    .doing = "multiplying",
    .features = OFFERS_ANY_M | OFFERS_RANKS | OFFERS_EXACT_ORDER | OFFERS_ORDER | OFFERS_SHIFT |
                OFFERS_CENTER | USES_WHOLE_TRIANGLE,
    .operand = {{"a", "the matrix", STRUCTURE_GENERAL, SIZE_N, SIZE_M, .transposable = true},
                {"c", "the earlier result", STRUCTURE_SYMMETRIC, .rows = SIZE_N,
                 .columns = SIZE_N}},
    .scales = true,
    .result = STRUCTURE_SYMMETRIC,
    .equation = {{SCALAR_MINUS_ONE, {"="}}, {SCALAR_ALPHA, {"a", "a'"}}, {SCALAR_BETA, {"c"}}},
    .loops = list_loops,
    .multiply_adds = syrk_multiply_adds,
    .bound = syrk_bound,
    .leading_factor = M_SQRT1_2,
    .leading_text = "N²M/√(2S)",
    .direct = DIRECT_PRODUCT,
    .depth = SIZE_M,
    .strategies = update_strategies,
    .plan = plan,
};
