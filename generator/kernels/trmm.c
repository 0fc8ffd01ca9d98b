/* B = L·B, or Lᵀ·B, in place. The tiles are TRSM's, in the opposite order: each row of B is
 * overwritten only after all the rows that need it. */
#include "kernels/trsm.h"
#include "plan/planner.h"
#include "plan/rectangles.h"

enum { L, B };

/* In both nests, i is a column of B and j is a row. */
static const Loops lower_loops = {
    .statements = "first[i, j] and update[i, j, p]",
    .instances = "[n, m] -> { first[i, j] : 0 <= i < m and 0 <= j < n;"
                 "            update[i, j, p] : 0 <= i < m and 0 <= p < j < n }",
    .order = "{ first[i, j] -> [i, -j, -j]; update[i, j, p] -> [i, -j, -p] }",
    .reads = "{ first[i, j] -> b[j, i]; first[i, j] -> l[j, j]; update[i, j, p] -> b[j, i];"
             "  update[i, j, p] -> b[p, i]; update[i, j, p] -> l[j, p] }",
    .writes = "{ first[i, j] -> b[j, i]; update[i, j, p] -> b[j, i] }",
    .position = "{ first[i, j] -> [i, j, j]; update[i, j, p] -> [i, j, p] }",
    .sums = "{ update[i, j, p] -> update[i, j, q] }",
};

static const Loops upper_loops = {
    .statements = "first[i, j] and update[i, j, p]",
    .instances = "[n, m] -> { first[i, j] : 0 <= i < m and 0 <= j < n;"
                 "            update[i, j, p] : 0 <= i < m and 0 <= j < p < n }",
    .order = "{ first[i, j] -> [i, j, j]; update[i, j, p] -> [i, j, p] }",
    .reads = "{ first[i, j] -> b[j, i]; first[i, j] -> l[j, j]; update[i, j, p] -> b[j, i];"
             "  update[i, j, p] -> b[p, i]; update[i, j, p] -> l[p, j] }",
    .writes = "{ first[i, j] -> b[j, i]; update[i, j, p] -> b[j, i] }",
    .position = "{ first[i, j] -> [i, j, j]; update[i, j, p] -> [i, j, p] }",
    .sums = "{ update[i, j, p] -> update[i, j, q] }",
};

static void list_loops(const Problem *problem, const Loops *pass[MOST_PASSES])
{
    pass[0] = trsm_is_upper(problem) ? &upper_loops : &lower_loops;
}

static const Block lower_tile = {"multiply_tile",
                                 "multiply tiles of B, from the bottom",
                                 BLOCK_TILE,
                                 START_ZERO_COLUMNS,
                                 .left = {B, true, VIEW_GENERAL},
                                 .right = {L, false, VIEW_LOWER},
                                 .result_transposed = true};

static const Block upper_tile = {
    "multiply_tile",          "multiply tiles of B, from the top", BLOCK_TILE,
    START_ZERO_COLUMNS,       .left = {B, true, VIEW_GENERAL},     .right = {L, true, VIEW_UPPER},
    .result_transposed = true};

/* The short tile is the one with the fewest terms. */
static const Step *lower_tiles(StepPool *pool, Tiling along_n, Tiling along_m)
{
    along_n.descending = along_n.short_first = true;
    return rectangles_of_b(pool, &lower_tile, along_n, along_m, BETWEEN(START(N), END(COLUMNS)));
}

static const Step *upper_tiles(StepPool *pool, Tiling along_n, Tiling along_m)
{
    return rectangles_of_b(pool, &upper_tile, along_n, along_m, BETWEEN(START(COLUMNS), END(N)));
}

static const Step *plan(Planner *planner)
{
    bool upper = trsm_is_upper(planner->problem);
    return step_pass(planner->pool, "multiply_in_place", "multiply B by the triangle",
                     upper ? &upper_loops : &lower_loops,
                     rectangles_cheapest(planner, upper ? &upper_tile : &lower_tile,
                                         upper ? upper_tiles : lower_tiles));
}

const Kernel trmm_kernel = {
    .name = "trmm",
    .title = "TRMM",
    .formula = "B = L·B",
    .transposed_formula = "B = Lᵀ·B",
    .doing = "multiplying",
    .operand = {{"l", "the triangular matrix", STRUCTURE_TRIANGULAR, SIZE_N, SIZE_N,
                 .transposable = true},
                {"b", "the matrix that it multiplies", .rows = SIZE_N, .columns = SIZE_M}},
    .equation = {{SCALAR_MINUS_ONE, {"="}}, {SCALAR_ONE, {"l", "b"}}},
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
