/* B = L⁻¹·B, or L⁻ᵀ·B. It has no symmetry to gain from, so tiles of B are resident. A block sees B
 * transposed, with a right-hand side in each row, and so is the same as one of Cholesky's. */
#include "kernels/trsm.h"

#include "plan/bound.h"
#include "plan/planner.h"
#include "plan/rectangles.h"

enum { L, B };

/* In both nests, i is a right-hand side and j is a row of B. */
static const Loops forward_loops = {
    .statements = "update[i, j, p] and divide[i, j]",
    .instances = "[n, m] -> { update[i, j, p] : 0 <= i < m and 0 <= p < j < n;"
                 "            divide[i, j] : 0 <= i < m and 0 <= j < n }",
    .order = "{ update[i, j, p] -> [i, j, p]; divide[i, j] -> [i, j, j] }",
    .reads = "{ update[i, j, p] -> b[j, i]; update[i, j, p] -> b[p, i]; update[i, j, p] -> l[j, p];"
             "  divide[i, j] -> b[j, i]; divide[i, j] -> l[j, j] }",
    .writes = "{ update[i, j, p] -> b[j, i]; divide[i, j] -> b[j, i] }",
    .position = "{ update[i, j, p] -> [i, j, p]; divide[i, j] -> [i, j, j] }",
    .sums = "{ update[i, j, p] -> update[i, j, q] }",
};

static const Loops backward_loops = {
    .statements = "update[i, j, p] and divide[i, j]",
    .instances = "[n, m] -> { update[i, j, p] : 0 <= i < m and 0 <= j < p < n;"
                 "            divide[i, j] : 0 <= i < m and 0 <= j < n }",
    .order = "{ update[i, j, p] -> [i, -j, -p]; divide[i, j] -> [i, -j, -j] }",
    .reads = "{ update[i, j, p] -> b[j, i]; update[i, j, p] -> b[p, i]; update[i, j, p] -> l[p, j];"
             "  divide[i, j] -> b[j, i]; divide[i, j] -> l[j, j] }",
    .writes = "{ update[i, j, p] -> b[j, i]; divide[i, j] -> b[j, i] }",
    .position = "{ update[i, j, p] -> [i, j, p]; divide[i, j] -> [i, j, j] }",
    .sums = "{ update[i, j, p] -> update[i, j, q] }",
};

const Loops *trsm_loops(bool backward)
{
    return backward ? &backward_loops : &forward_loops;
}

bool trsm_is_upper(const Problem *problem)
{
    return problem->transpose != problem->upper;
}

static void list_loops(const Problem *problem, const Loops *pass[MOST_PASSES])
{
    pass[0] = trsm_loops(trsm_is_upper(problem));
}

double trsm_multiply_adds(const Problem *problem)
{
    return (double)triangle(problem->n) * (double)problem->m;
}

int64_t trsm_bound(const Problem *problem)
{
    return bound_less_result(problem, problem->m, 1);
}

static const Block forward_tile = {"solve_tile_forward",
                                   "solve tiles of B, from the top",
                                   BLOCK_TILE,
                                   START_RESULT,
                                   FINISH_SOLVE,
                                   .left = {B, true, VIEW_GENERAL},
                                   .right = {L, false, VIEW_LOWER},
                                   .result_transposed = true,
                                   .subtracts = true};

static const Block backward_tile = {"solve_tile_backward",
                                    "solve tiles of B, from the bottom",
                                    BLOCK_TILE,
                                    START_RESULT,
                                    FINISH_SOLVE,
                                    .left = {B, true, VIEW_GENERAL},
                                    .right = {L, true, VIEW_UPPER},
                                    .result_transposed = true,
                                    .subtracts = true};

/* The short tile is solved first, where it has nothing to stream. */
static const Step *forward_tiles(StepPool *pool, Tiling along_n, Tiling along_m)
{
    along_n.short_first = true;
    return rectangles_of_b(pool, &forward_tile, along_n, along_m,
                           BETWEEN(START(N), START(COLUMNS)));
}

static const Step *backward_tiles(StepPool *pool, Tiling along_n, Tiling along_m)
{
    along_n.descending = true;
    return rectangles_of_b(pool, &backward_tile, along_n, along_m, BETWEEN(END(COLUMNS), END(N)));
}

const Step *trsm_pass(Planner *planner, bool backward)
{
    if (backward)
        return step_pass(planner->pool, "solve_backward", "solve with the upper triangle",
                         &backward_loops,
                         rectangles_cheapest(planner, &backward_tile, backward_tiles));
    return step_pass(planner->pool, "solve_forward", "solve with the lower triangle",
                     &forward_loops, rectangles_cheapest(planner, &forward_tile, forward_tiles));
}

static const Step *plan(Planner *planner)
{
    return trsm_pass(planner, trsm_is_upper(planner->problem));
}

const Kernel trsm_kernel = {
    .name = "trsm",
    .title = "TRSM",
    .formula = "B = L⁻¹·B",
    .transposed_formula = "B = L⁻ᵀ·B",
    .doing = "solving",
    .features = OFFERS_RANKS,
    .operand = {{"l", "the triangular matrix", STRUCTURE_TRIANGULAR, SIZE_N, SIZE_N,
                 .transposable = true, .is_divisor = true},
                {"b", "the right-hand sides", .rows = SIZE_N, .columns = SIZE_M}},
    .equation = {{SCALAR_MINUS_ONE, {"l", "="}}, {SCALAR_ONE, {"b"}}},
    .loops = list_loops,
    .multiply_adds = trsm_multiply_adds,
    .bound = trsm_bound,
    .leading_factor = 1,
    .leading_text = "N²M/√S",
    .direct = DIRECT_STRIPS,
    .depth = SIZE_N,
    .strategies = (const Strategy *const[]){&square_tiles, NULL},
    .plan = plan,
};
