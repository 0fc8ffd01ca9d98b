/* C = alpha·(A·Bᵀ + B·Aᵀ) + beta·C. A triangle block loads its rows of both A and B, and so gains
 * the same √2 as in SYRK. */
#include "kernels/syrk.h"
#include "plan/bound.h"
#include "plan/planner.h"

#include <math.h>

enum { A, B };

static const Loops loops = {
    SYRK_LOOPS_BUT_READS,
    .reads = "{ scale[i, j] -> c[i, j]; update[i, j, p] -> c[i, j];"
             "  update[i, j, p] -> a[i, p]; update[i, j, p] -> b[j, p];"
             "  update[i, j, p] -> b[i, p]; update[i, j, p] -> a[j, p] }",
};

static void list_loops(const Problem *problem, const Loops *pass[MOST_PASSES])
{
    (void)problem;
    pass[0] = &loops;
}

static double multiply_adds(const Problem *problem)
{
    return 2 * syrk_multiply_adds(problem);
}

/* Twice as many products as in SYRK, and each word of C serves two of a term's. */
static int64_t bound(const Problem *problem)
{
    return bound_less_result(problem, 2 * problem_depth(problem), 2);
}

static const Step *plan(Planner *planner)
{
    return syrk_plan_with(planner, &loops, A, B);
}

const Kernel syr2k_kernel = {
    .name = "syr2k",
    .title = "SYR2K",
    .formula = "C = alpha·(A·Bᵀ + B·Aᵀ) + beta·C",
    .transposed_formula = "C = alpha·(Aᵀ·B + Bᵀ·A) + beta·C",
    .doing = "multiplying",
    .features = OFFERS_ANY_M | OFFERS_SHIFT | USES_WHOLE_TRIANGLE,
    .operand = {{"a", "the first matrix", STRUCTURE_GENERAL, SIZE_N, SIZE_M, .transposable = true},
                {"b", "the second matrix", STRUCTURE_GENERAL, SIZE_N, SIZE_M, .transposable = true},
                {"c", "the earlier result", STRUCTURE_SYMMETRIC, .rows = SIZE_N,
                 .columns = SIZE_N}},
    .scales = true,
    .result = STRUCTURE_SYMMETRIC,
    .equation = {{SCALAR_MINUS_ONE, {"="}},
                 {SCALAR_ALPHA, {"a", "b'"}},
                 {SCALAR_ALPHA, {"b", "a'"}},
                 {SCALAR_BETA, {"c"}}},
    .loops = list_loops,
    .multiply_adds = multiply_adds,
    .bound = bound,
    .leading_factor = M_SQRT2,
    .leading_text = "√2·N²M/√S",
    .panel = PANEL_PAIRED,
    .direct = DIRECT_PRODUCT,
    .depth = SIZE_M,
    .strategies = update_strategies,
    .plan = plan,
};
