/* From a Cholesky factor L to one triangle of (L·Lᵀ)⁻¹, in place, in LAPACK's two passes. The first
 * makes X = L⁻¹, on square tiles. The second makes Xᵀ·X, which is a SYRK whose source is a
 * triangle: each stage of X's rows updates the triangle before it, and is then overwritten itself.
 */
#include "plan/bound.h"
#include "plan/planner.h"

#include <math.h>

enum { A };

/* Column j of X comes from X·L = I, given the columns after it. */
static const Loops invert_loops = {
    .statements = "first[i, j], update[i, j, p], divide[i, j] and invert[j]",
    .instances = "[n] -> { first[i, j] : 0 <= j < i < n; update[i, j, p] : 0 <= j < p < i < n;"
                 "         divide[i, j] : 0 <= j < i < n; invert[j] : 0 <= j < n }",
    .order = "{ first[i, j] -> [-j, -i, -i]; update[i, j, p] -> [-j, -i, -p];"
             "  divide[i, j] -> [-j, -i, -j]; invert[j] -> [-j, -j, -j] }",
    .reads = "{ first[i, j] -> a[i, i]; first[i, j] -> a[i, j]; update[i, j, p] -> a[i, j];"
             "  update[i, j, p] -> a[i, p]; update[i, j, p] -> a[p, j]; divide[i, j] -> a[i, j];"
             "  divide[i, j] -> a[j, j]; invert[j] -> a[j, j] }",
    .writes = "{ first[i, j] -> a[i, j]; update[i, j, p] -> a[i, j]; divide[i, j] -> a[i, j];"
              "  invert[j] -> a[j, j] }",
    .position = "{ first[i, j] -> [i, j, i]; update[i, j, p] -> [i, j, p];"
                "  divide[i, j] -> [i, j, j]; invert[j] -> [j, j, j] }",
    .sums = "{ update[i, j, p] -> update[i, j, q] }",
};

static const Loops multiply_loops = {
    .statements = "first[i, j] and update[i, j, p]",
    .instances = "[n] -> { first[i, j] : 0 <= j <= i < n; update[i, j, p] : 0 <= j <= i < p < n }",
    .order = "{ first[i, j] -> [i, j, i]; update[i, j, p] -> [i, j, p] }",
    .reads = "{ first[i, j] -> a[i, i]; first[i, j] -> a[i, j]; update[i, j, p] -> a[i, j];"
             "  update[i, j, p] -> a[p, i]; update[i, j, p] -> a[p, j] }",
    .writes = "{ first[i, j] -> a[i, j]; update[i, j, p] -> a[i, j] }",
    .position = "{ first[i, j] -> [i, j, i]; update[i, j, p] -> [i, j, p] }",
    .sums = "{ update[i, j, p] -> update[i, j, q] }",
};

static void list_loops(const Problem *problem, const Loops *pass[MOST_PASSES])
{
    (void)problem;
    pass[0] = &invert_loops;
    pass[1] = &multiply_loops;
}

static double multiply_adds(const Problem *problem)
{
    return 2 * (double)triangle(problem->n) * (double)(problem->n + 2) / 3;
}

/* Each pass has as many products as Cholesky. */
static int64_t bound(const Problem *problem)
{
    return bound_less_result(problem, 2 * max(problem->n - 2, 0), 18);
}

static const Block invert_tile = {"invert_tile",
                                  "solve tiles of L⁻¹",
                                  BLOCK_TILE,
                                  START_ZERO_ROWS,
                                  FINISH_SOLVE,
                                  .left = {A, false, VIEW_LOWER},
                                  .right = {A, true, VIEW_UPPER},
                                  .subtracts = true};

static const Block invert_triangle = {"invert_triangle",
                                      "invert triangles on the diagonal",
                                      BLOCK_CLIPPED,
                                      START_IDENTITY,
                                      FINISH_SOLVE,
                                      .left = {A, false, VIEW_LOWER},
                                      .right = {A, true, VIEW_UPPER},
                                      .subtracts = true};

/* A tile of L is overwritten after the tiles below it, which read it. */
static const Step *invert_pass(Planner *planner)
{
    StepPool *pool = planner->pool;
    const Problem *problem = planner->problem;
    const Tiling upwards = {.size = planner->blocking->tile, .descending = true};
    const Step *tile =
        step_tile(pool, &invert_tile, ALL(ROWS), ALL(COLUMNS), BETWEEN(END(COLUMNS), END(ROWS)));
    const Step *column = step_sequence(
        pool, step_nest(pool, RANGE_ROWS, BETWEEN(END(COLUMNS), END(N)), upwards, tile),
        step_triangle(pool, &invert_triangle, ALL(COLUMNS), (Extent){0}), NULL, NULL);
    bool fits = blocking_clipped_words(planner->blocking, problem->n) <= problem->budget &&
                problem->n > 0 && !problem->overrides.block;
    return step_pass(pool, "invert_factor", "replace L with X = L⁻¹", &invert_loops,
                     fits ? step_triangle(pool, &invert_triangle, ALL(N), (Extent){0})
                          : step_nest(pool, RANGE_COLUMNS, ALL(N), upwards, column));
}

static const Block multiply_tile = {
    "multiply_tile", "multiply tiles of Xᵀ·X",      BLOCK_TILE,
    START_ZERO_ROWS, .left = {A, true, VIEW_UPPER}, .right = {A, true, VIEW_UPPER}};

static const Block multiply_triangle = {
    "multiply_triangle", "multiply triangles on the diagonal", BLOCK_TRIANGLE,
    START_ZERO_ROWS,     .left = {A, true, VIEW_UPPER},        .right = {A, true, VIEW_UPPER}};

/* Each row of tiles is overwritten from the left, since its diagonal is read until the last. */
static const Step *stage_body(Planner *planner, const Routine *update)
{
    StepPool *pool = planner->pool;
    const int64_t whole = planner->blocking->whole;
    const Tiling tiles = {.size = planner->blocking->tile};
    const Extent before = BETWEEN(START(N), START(STAGE)), terms = BETWEEN(START(ROWS), END(STAGE));
    const Step *tile = step_tile(pool, &multiply_tile, ALL(ROWS), ALL(COLUMNS), terms);
    const Step *row = step_sequence(
        pool, step_nest(pool, RANGE_COLUMNS, BETWEEN(START(STAGE), START(ROWS)), tiles, tile),
        step_triangle(pool, &multiply_triangle, ALL(ROWS), terms), NULL, NULL);
    return step_sequence(pool, step_call(pool, update, before, ALL(STAGE)),
                         step_nest(pool, RANGE_ROWS, ALL(STAGE), tiles,
                                   step_nest(pool, RANGE_COLUMNS, before, tiles, tile)),
                         step_when(pool, ALL(STAGE), 1, whole,
                                   step_triangle(pool, &multiply_triangle, ALL(STAGE), ALL(STAGE))),
                         step_when(pool, ALL(STAGE), whole + 1, LARGEST_N,
                                   step_nest(pool, RANGE_ROWS, ALL(STAGE), tiles, row)));
}

static const Step *plan(Planner *planner)
{
    const View rows_of_x = {A, true, VIEW_GENERAL};
    const Routine *update = planner_updates(
        planner, (Block){.start = START_RESULT, .left = rows_of_x, .right = rows_of_x});
    const Step *stages = planner_stages(
        planner, "add these rows of X to the triangle before them, and overwrite them",
        stage_body(planner, update), UPDATES_PRECEDE);
    const Step *multiply = step_pass(planner->pool, "multiply_inverses", "replace X with Xᵀ·X",
                                     &multiply_loops, stages);
    return step_sequence(planner->pool, invert_pass(planner), multiply, NULL, NULL);
}

const Kernel inverse_kernel = {
    .name = "inverse",
    .title = "inverse",
    .formula = "A = (L·Lᵀ)⁻¹, from the factor L that A holds",
    .doing = "inverting",
    .features = OFFERS_RANKS,
    .operand = {{"a", "the factor", STRUCTURE_TRIANGULAR, SIZE_N, SIZE_N, .is_divisor = true}},
    .result = STRUCTURE_SYMMETRIC,
    .equation = {{SCALAR_MINUS_ONE, {"=", "a", "a'"}}, {.scalar = SCALAR_ONE}},
    .loops = list_loops,
    .multiply_adds = multiply_adds,
    .bound = bound,
    .leading_factor = (1 + M_SQRT1_2) / 3,
    .leading_text = "(1 + 1/√2)·N³/(3√S)",
    .direct = DIRECT_STRIPS,
    .depth = SIZE_N,
    .strategies = (const Strategy *const[]){&one_stage, &staged, NULL},
    .plan = plan,
};
