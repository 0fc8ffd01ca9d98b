/* C = alpha·A·diag(w)·Aᵀ + beta·C. It has all of SYRK's gain. A weight may be negative, so it is
 * applied whole to one side of each product. */
#include "kernels/syrk.h"
#include "plan/planner.h"

#include <math.h>

enum { A };

static const Loops loops = {
    SYRK_LOOPS_BUT_READS,
    .reads = "{ scale[i, j] -> c[i, j]; update[i, j, p] -> c[i, j]; update[i, j, p] -> w[p];"
             "  update[i, j, p] -> a[i, p]; update[i, j, p] -> a[j, p] }",
};

static void list_loops(const Problem *problem, const Loops *pass[MOST_PASSES])
{
    (void)problem;
    pass[0] = &loops;
}

static const Step *plan(Planner *planner)
{
    return syrk_plan_with(planner, &loops, A, A);
}

const Kernel weighted_syrk_kernel = {
    .name = "syrk",
    .variant = "--weighted",
    .title = "weighted SYRK",
    .formula = "C = alpha·A·diag(w)·Aᵀ + beta·C",
    .transposed_formula = "C = alpha·Aᵀ·diag(w)·A + beta·C",
    .doing = "multiplying",
    .features = OFFERS_ANY_M | OFFERS_SHIFT | USES_WHOLE_TRIANGLE,
    .operand = {{"a", "the matrix", STRUCTURE_GENERAL, SIZE_N, SIZE_M, .transposable = true},
                {"w", "the weights", STRUCTURE_DIAGONAL, .rows = SIZE_ONE, .columns = SIZE_M},
                {"c", "the earlier result", STRUCTURE_SYMMETRIC, .rows = SIZE_N,
                 .columns = SIZE_N}},
    .scales = true,
    .result = STRUCTURE_SYMMETRIC,
    .equation = {{SCALAR_MINUS_ONE, {"="}}, {SCALAR_ALPHA, {"a", "w", "a'"}}, {SCALAR_BETA, {"c"}}},
    .loops = list_loops,
    .multiply_adds = syrk_multiply_adds,
    .bound = syrk_bound,
    .leading_factor = M_SQRT1_2,
    .leading_text = "N²M/√(2S)",
    .panel = PANEL_WEIGHTED,
    .direct = DIRECT_PRODUCT,
    .depth = SIZE_M,
    .strategies = update_strategies,
    .plan = plan,
};
