/* A = L·Lᵀ, in stages of columns. A stage is Béreux's OOC_CHOL on its diagonal block and OOC_TRSM
 * below it, and then an update of the trailing triangle, which is a SYRK. Or else its columns are
 * strips of their own widths. */
#include "plan/bound.h"
#include "plan/strips.h"

#include <math.h>

enum { A };

static const StatementCode code[] = {
    {"root", "if (!take_root(&A($p$, $p$)))\n    return (int)($p$) + 1;\n"},
    {"divide", "A($i$, $p$) /= $divisor$(A($p$, $p$));\n"},
    {"update", "A($i$, $j$) -= $unfused$(A($i$, $p$) * A($j$, $p$));\n"},
    {0}};

static const Loops loops = {
    .statements = "root[p], divide[i, p] and update[i, j, p]",
    .instances = "[n] -> { root[p] : 0 <= p < n; divide[i, p] : 0 <= p < i < n;"
                 "         update[i, j, p] : 0 <= p < j <= i < n }",
    .order = "{ root[p] -> [p, 0, 0, 0]; divide[i, p] -> [p, 1, i, 0];"
             "  update[i, j, p] -> [p, 2, i, j] }",
    .reads = "{ root[p] -> a[p, p]; divide[i, p] -> a[i, p]; divide[i, p] -> a[p, p];"
             "  update[i, j, p] -> a[i, j]; update[i, j, p] -> a[i, p];"
             "  update[i, j, p] -> a[j, p] }",
    .writes = "{ root[p] -> a[p, p]; divide[i, p] -> a[i, p]; update[i, j, p] -> a[i, j] }",
    .position = "{ root[p] -> [p, p, p]; divide[i, p] -> [i, p, p]; update[i, j, p] -> [i, j, p] }",
    .sums = "{ update[i, j, p] -> update[i, j, q] }",
    .code = code,
};

static void list_loops(const Problem *problem, const Loops *pass[MOST_PASSES])
{
    (void)problem;
    pass[0] = &loops;
}

static double multiply_adds(const Problem *problem)
{
    return (double)triangle(problem->n) * (double)(problem->n + 2) / 3;
}

/* The paper's: N(N - 1)(N - 2)/(3√(2S)). */
static int64_t bound(const Problem *problem)
{
    return bound_of_products(problem, max(problem->n - 2, 0), 18);
}

static const Block factor = {"factor_triangle",      "factor triangles on the diagonal",
                             BLOCK_TRIANGLE,         .finish = FINISH_FACTOR,
                             .left = {.operand = A}, .right = {.operand = A},
                             .subtracts = true};

static const Block solve = {
    "solve_tile",           "solve tiles below them", BLOCK_TILE,
    .finish = FINISH_SOLVE, .left = {.operand = A},   .right = {A, false, VIEW_LOWER},
    .subtracts = true};

/* The short column of tiles comes first, where it has nothing to stream. */
static const Step *stage_body(Planner *planner, const Routine *update)
{
    StepPool *pool = planner->pool;
    const int64_t whole = planner->blocking->whole;
    const Tiling down = {.size = planner->blocking->tile};
    const Tiling across = {.size = down.size, .short_first = true};
    const Extent earlier = BETWEEN(START(STAGE), START(COLUMNS)),
                 below = BETWEEN(END(STAGE), END(N));
    const Step *tile = step_tile(pool, &solve, ALL(ROWS), ALL(COLUMNS), earlier);
    const Step *column = step_sequence(
        pool, step_triangle(pool, &factor, ALL(COLUMNS), earlier),
        step_nest(pool, RANGE_ROWS, BETWEEN(END(COLUMNS), END(STAGE)), down, tile), NULL, NULL);
    const Step *at_once =
        step_triangle(pool, &factor, ALL(STAGE), BETWEEN(START(STAGE), START(STAGE)));
    return step_sequence(pool, step_when(pool, ALL(STAGE), 1, whole, at_once),
                         step_when(pool, ALL(STAGE), whole + 1, LARGEST_N,
                                   step_nest(pool, RANGE_COLUMNS, ALL(STAGE), across, column)),
                         step_nest(pool, RANGE_COLUMNS, ALL(STAGE), across,
                                   step_nest(pool, RANGE_ROWS, below, down, tile)),
                         step_call(pool, update, below, ALL(STAGE)));
}

static const char stage_meaning[] = "finish these columns, and update the triangle after them";

static const Step *stages_of_strips(Planner *planner, const Routine *update)
{
    StepPool *pool = planner->pool;
    Block first = factor;
    first.name = "factor_trapezoid";
    first.meaning = "factor trapezoids on the diagonal";
    first.shape = BLOCK_TRAPEZOID;
    const Strips chosen = strips_cheapest(planner, &first, &solve);
    const Extent earlier = BETWEEN(START(STAGE), START(COLUMNS));
    const Step *strip = step_sequence(
        pool, step_tile(pool, &first, ALL(TRAPEZOID), ALL(COLUMNS), earlier),
        step_nest(pool, RANGE_ROWS, BETWEEN(END(TRAPEZOID), END(N)), (Tiling){.by_strip = true},
                  step_tile(pool, &solve, ALL(ROWS), ALL(COLUMNS), earlier)),
        NULL, NULL);
    return step_stages(
        pool, stage_meaning, chosen.stages,
        step_sequence(pool, step_nest(pool, RANGE_COLUMNS, ALL(STAGE), chosen.strips, strip),
                      step_call(pool, update, BETWEEN(END(STAGE), END(N)), ALL(STAGE)), NULL,
                      NULL));
}

static const Step *plan(Planner *planner)
{
    const Routine *update = planner_updates(
        planner, (Block){.left = {.operand = A}, .right = {.operand = A}, .subtracts = true});
    const Step *stages =
        planner->strategy == &by_strips
            ? stages_of_strips(planner, update)
            : planner_stages(planner, stage_meaning, stage_body(planner, update), UPDATES_FOLLOW);
    return step_pass(planner->pool, "factor", "factor A", &loops, stages);
}

const Kernel cholesky_kernel = {
    .name = "cholesky",
    .title = "Cholesky",
    .formula = "A = L·Lᵀ",
    .doing = "factoring",
    .features =
        OFFERS_RANKS | OFFERS_EXACT_ORDER | OFFERS_ORDER | OFFERS_SHIFT | USES_WHOLE_TRIANGLE,
    .operand = {{"a", "the matrix", STRUCTURE_SYMMETRIC, .rows = SIZE_N, .columns = SIZE_N}},
    .result = STRUCTURE_TRIANGULAR,
    .result_store = "factor",
    .has_pivots = true,
    .equation = {{SCALAR_MINUS_ONE, {"=", "='"}}, {SCALAR_ONE, {"a"}}},
    .loops = list_loops,
    .multiply_adds = multiply_adds,
    .bound = bound,
    .leading_factor = M_SQRT1_2 / 3,
    .leading_text = "N³/(3√(2S))",
    .direct = DIRECT_FACTOR,
    .depth = SIZE_N,
    .strategies = (const Strategy *const[]){&one_stage, &lbc, &staged, &by_strips, NULL},
    .plan = plan,
};
