/* C = alpha·A·B + beta·C, from one triangle of A. With few columns, rows of B and C stay resident,
 * and each word of the triangle is loaded once for both of its products. With many, that would
 * store C again and again, and square tiles of C move less. */
#include "kernels/operands.h"
#include "plan/bound.h"
#include "plan/planner.h"
#include "plan/rectangles.h"

enum { A, B };

static const Loops loops = {
    .statements = "scale[i, j] and update[i, j, p]",
    .instances = "[n, m] -> { scale[i, j] : 0 <= i < n and 0 <= j < m;"
                 "    update[i, j, p] : 0 <= i < n and 0 <= j < m and 0 <= p < n }",
    .order = "{ scale[i, j] -> [i, j, -1]; update[i, j, p] -> [i, j, p] }",
    .reads = "{ scale[i, j] -> c[i, j]; update[i, j, p] -> c[i, j]; update[i, j, p] -> b[p, j];"
             "  update[i, j, p] -> a[i, p] : p <= i; update[i, j, p] -> a[p, i] : p > i }",
    .writes = "{ scale[i, j] -> c[i, j]; update[i, j, p] -> c[i, j] }",
    .position = "{ scale[i, j] -> [i, j, -1]; update[i, j, p] -> [i, j, p] }",
    .sums = "{ update[i, j, p] -> update[i, j, q] }",
};

static void list_loops(const Problem *problem, const Loops *pass[MOST_PASSES])
{
    (void)problem;
    pass[0] = &loops;
}

static double multiply_adds(const Problem *problem)
{
    return (double)problem->n * (double)problem->n * (double)problem->m;
}

static int64_t bound(const Problem *problem)
{
    return bound_less_result(problem, problem_depth(problem) ? 2 * problem->m : 0, 2);
}

static const Block product = {"multiply_tile", "multiply tiles of C", BLOCK_TILE,
                              .left = {A, false, VIEW_SYMMETRIC}, .right = {B, true, VIEW_GENERAL}};

static const Step *by_tiles(StepPool *pool, Tiling down, Tiling across)
{
    return step_nest(pool, RANGE_ROWS, ALL(N), down,
                     step_nest(pool, RANGE_COLUMNS, ALL(M), across,
                               step_tile(pool, &product, ALL(ROWS), ALL(COLUMNS), ALL(DEPTH))));
}

static Block mirrored_block(const char *name, BlockStart start)
{
    return (Block){name,
                   "stream the triangle of A past B and C",
                   BLOCK_MIRRORED,
                   start,
                   .left = product.left,
                   .right = product.right};
}

/* The first block on each strip of rows is its own triangle, which scales them. */
static const Step *by_mirrored_tiles(Planner *planner)
{
    StepPool *pool = planner->pool;
    const Block below = mirrored_block("multiply_mirrored", START_RESULT),
                diagonal = mirrored_block("multiply_triangle", START_SCALED);
    const Tiling strips = {.size = rectangles_mirrored_rows(planner->problem, planner->blocking)};
    const Step *first = step_tile(pool, &diagonal, ALL(ROWS), ALL(M), ALL(ROWS));
    const Step *rest = step_nest(pool, RANGE_TERMS, BETWEEN(START(N), START(ROWS)), strips,
                                 step_tile(pool, &below, ALL(ROWS), ALL(M), ALL(TERMS)));
    return step_nest(pool, RANGE_ROWS, ALL(N), strips,
                     step_sequence(pool, first, rest, NULL, NULL));
}

/* Without a budget, the aim is speed, and packed tiles are the faster. */
static const char *objection(const Problem *problem, const Blocking *blocking)
{
    if (problem->in_cache)
        return "it needs a budget";
    if (problem->any_m)
        return "it needs M";
    bool fits = problem_depth(problem) > 0 && rectangles_mirrored_rows(problem, blocking) > 0;
    return fits ? NULL : "no block of it fits";
}

static const Strategy mirrored = {.name = "mirrored", .objection = objection};

static const Step *plan(Planner *planner)
{
    const Step *body = planner->strategy == &mirrored
                           ? by_mirrored_tiles(planner)
                           : rectangles_cheapest(planner, &product, by_tiles);
    return step_pass(planner->pool, "add_product", "add the product to C", &loops, body);
}

const Kernel symm_kernel = {
    .name = "symm",
    .title = "SYMM",
    .formula = "C = alpha·A·B + beta·C",
    .doing = "multiplying",
    .operand = {{"a", "the symmetric matrix", STRUCTURE_SYMMETRIC, .rows = SIZE_N,
                 .columns = SIZE_N},
                {"b", "the matrix that it multiplies", .rows = SIZE_N, .columns = SIZE_M},
                {"c", "the earlier result", .rows = SIZE_N, .columns = SIZE_M}},
    .scales = true,
    .equation = {{SCALAR_MINUS_ONE, {"="}}, {SCALAR_ALPHA, {"a", "b"}}, {SCALAR_BETA, {"c"}}},
    .loops = list_loops,
    .multiply_adds = multiply_adds,
    .bound = bound,
    .leading_factor = 2,
    .leading_text = "2N²M/√S",
    .panel = PANEL_MIRRORED,
    .direct = DIRECT_STRIPS,
    .depth = SIZE_N,
    .strategies = (const Strategy *const[]){&square_tiles, &mirrored, NULL},
    .plan = plan,
};
