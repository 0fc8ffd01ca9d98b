/* B = (L·Lᵀ)⁻¹·B, for a Cholesky factor L: TRSM forward, and then backward. */
#include "kernels/trsm.h"
#include "plan/bound.h"
#include "plan/planner.h"

static void list_loops(const Problem *problem, const Loops *pass[MOST_PASSES])
{
    (void)problem;
    pass[0] = trsm_loops(false);
    pass[1] = trsm_loops(true);
}

static double multiply_adds(const Problem *problem)
{
    return 2 * trsm_multiply_adds(problem);
}

/* Each word of L serves a product of each pass, as a word of SYMM's triangle serves two. */
static int64_t bound(const Problem *problem)
{
    return bound_less_result(problem, 2 * problem->m, 2);
}

static const Step *plan(Planner *planner)
{
    const Step *forward = trsm_pass(planner, false);
    return step_sequence(planner->pool, forward, trsm_pass(planner, true), NULL, NULL);
}

const Kernel solve_kernel = {
    .name = "solve",
    .title = "solve",
    .formula = "B = (L·Lᵀ)⁻¹·B",
    .doing = "solving",
    .features = OFFERS_RANKS,
    .operand = {{"l", "the factor", STRUCTURE_TRIANGULAR, SIZE_N, SIZE_N, .is_divisor = true},
                {"b", "the right-hand sides", .rows = SIZE_N, .columns = SIZE_M}},
    .equation = {{SCALAR_MINUS_ONE, {"l", "l'", "="}}, {SCALAR_ONE, {"b"}}},
    .loops = list_loops,
    .multiply_adds = multiply_adds,
    .bound = bound,
    .leading_factor = 2,
    .leading_text = "2N²M/√S",
    .direct = DIRECT_STRIPS,
    .depth = SIZE_N,
    .strategies = (const Strategy *const[]){&square_tiles, NULL},
    .plan = plan,
};
