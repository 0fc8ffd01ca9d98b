#include "plan/planner.h"

#include "base/memory.h"
#include "kernels/operands.h"
#include "plan/designs/transversal.h"
#include "plan/direct.h"
#include "plan/update_table.h"

#include <stdlib.h>

static KnownUpdate *plan_rows(Planner *planner, int64_t rows);

const Update *planner_best_update(Planner *planner, int64_t rows)
{
    return &plan_rows(planner, rows)->update;
}

static Streaming zone_cost(Planner *planner, int64_t rows)
{
    return plan_rows(planner, rows)->update.cost;
}

static Streaming strip_cost(Planner *planner, int64_t head, int64_t rows)
{
    return design_strip_cost(planner->update->body, planner->problem, planner->blocking, head,
                             rows);
}

static void consult(Search *search, const Strategy *strategy)
{
    search->strategy = strategy->name;
    strategy->propose(search);
}

/* A named strategy has its way where the user sees it, at the top. Further down it competes with
 * square tiles, unless it is a published algorithm. */
static void consult_all(Search *search, const Strategy *named)
{
    if (named && (search->is_top || named->published)) {
        consult(search, named);
        return;
    }
    for (const Strategy *const *each = update_strategies; *each; each++)
        if (!named || *each == named || *each == &square_update)
            consult(search, *each);
}

static KnownUpdate *plan_rows(Planner *planner, int64_t rows)
{
    KnownUpdate *known = update_table_find(planner->table, rows);
    if (known)
        return known;
    const Strategy *strategy = planner->strategy;
    bool has_stages = strategy && !strategy->propose;
    Search search = {rows,
                     planner->problem->budget,
                     planner->problem,
                     planner->blocking,
                     !has_stages && rows == planner->problem->n,
                     &planner->plan->planes,
                     &planner->plan->catalogue,
                     planner->pool,
                     planner->most_rows,
                     planner,
                     zone_cost,
                     .strip_cost = strip_cost};
    consult_all(&search, has_stages ? strategy->updates : strategy);
    char *fallback = NULL;
    if (!search.found) {
        fallback = text_take(&search.reason);
        consult(&search, &square_update);
    }
    text_free(&search.reason);
    return update_table_add(planner->table, (KnownUpdate){search.best, fallback, false});
}

static const Update *find_update(const void *table, int64_t rows)
{
    return &plan_rows(*(Planner *const *)table, rows)->update;
}

/* OOC_SYRK, on the rows after the head. */
static const Step *strip_of(StepPool *pool, const Blocking *blocking, Block tile, Block triangle)
{
    const Tiling tiles = {.size = blocking->tile};
    const Extent strip = BETWEEN(END(HEAD), END(TRIANGLE));
    const Step *square = step_tile(pool, &tile, ALL(ROWS), ALL(COLUMNS), ALL(TERMS));
    const Step *row = step_sequence(
        pool, step_nest(pool, RANGE_COLUMNS, BETWEEN(END(HEAD), START(ROWS)), tiles, square),
        step_triangle(pool, &triangle, ALL(ROWS), ALL(TERMS)), NULL, NULL);
    return step_sequence(pool,
                         step_nest(pool, RANGE_ROWS, strip, tiles,
                                   step_nest(pool, RANGE_COLUMNS, ALL(HEAD), tiles, square)),
                         step_when(pool, strip, blocking->whole + 1, LARGEST_N,
                                   step_nest(pool, RANGE_ROWS, strip, tiles, row)),
                         step_when(pool, strip, 1, blocking->whole,
                                   step_triangle(pool, &triangle, strip, ALL(TERMS))),
                         NULL);
}

static Block block_like(Block product, const char *name, BlockShape shape)
{
    product.name = name;
    product.meaning = "update triangles";
    product.shape = shape;
    return product;
}

const Routine *planner_updates(Planner *planner, Block product)
{
    StepPool *pool = planner->pool;
    const Block groups = block_like(product, "update_groups", BLOCK_TRIANGLE);
    const Step *strip =
        strip_of(pool, planner->blocking, block_like(product, "update_tile", BLOCK_TILE),
                 block_like(product, "update_triangle", BLOCK_TRIANGLE));
    Routine routine = {"update",
                       "add the terms to the triangle on these rows",
                       {RANGE_TRIANGLE, RANGE_TERMS},
                       2,
                       .body = step_design(pool, pool_keep(pool, &groups, sizeof groups), strip)};
    return planner->update = pool_keep(pool, &routine, sizeof routine);
}

static const Update *find_none(const void *table, int64_t rows)
{
    (void)table, (void)rows;
    return NULL;
}

Wide planner_update_cost(Planner *planner, int64_t rows, int64_t terms)
{
    return rows > 0 ? 2 * (Wide)triangle(rows) + (Wide)terms * zone_cost(planner, rows).streamed
                    : 0;
}

static Wide walk_stage(const Planner *planner, int64_t width, int64_t rest, const Walk *updates)
{
    int64_t first = planner->order == UPDATES_FOLLOW ? 0 : rest;
    Scope scope = {
        .range = {[RANGE_N] = {0, width + rest}, [RANGE_STAGE] = {first, first + width}}};
    return cost_moved(
        step_cost(planner->stage, scope, planner->problem, planner->blocking, updates));
}

/* What a stage's tiles move: within the stage, and for each whole tile of the rows outside it. */
struct StageTiles {
    int64_t width;
    Wide inside, outside;
};

/* A prime, so that widths on a grid do not collide. */
enum { REMEMBERED_WIDTHS = 4093 };

static Wide least_for_tiles(Planner *planner, int64_t width, int64_t rest)
{
    const int64_t tile = planner->blocking->tile;
    const Walk none = {.find_update = find_none};
    StageTiles *known = &planner->stage_tiles[width % REMEMBERED_WIDTHS];
    if (known->width != width) {
        const Wide inside = walk_stage(planner, width, 0, &none);
        *known = (StageTiles){width, inside, walk_stage(planner, width, tile, &none) - inside};
    }
    return known->inside + known->outside * rest / tile;
}

/* A lower bound spares walking the many stages that are far from the best. */
static Wide stage_cost(Planner *planner, int64_t width, int64_t rest, Wide enough)
{
    const Wide least =
        least_for_tiles(planner, width, rest) + planner_update_cost(planner, rest, width);
    if (least >= enough)
        return least;
    return walk_stage(planner, width, rest, &(Walk){.find_update = find_update, .table = &planner});
}

const Step *planner_stages(Planner *planner, const char *meaning, const Step *body,
                           StageOrder order)
{
    StepPool *pool = planner->pool;
    Staging staging = {planner->problem, planner->blocking, planner, .cost = stage_cost};
    planner->stage = body;
    planner->order = order;
    planner->stage_tiles = allocate(REMEMBERED_WIDTHS, sizeof *planner->stage_tiles);
    if (planner->problem->n > 0)
        planner->strategy->split(&staging);
    free(planner->stage_tiles);
    int64_t *end = allocate(staging.count, sizeof *end);
    for (size_t i = 0; i < staging.count; i++)
        end[i] = (i ? end[i - 1] : 0) +
                 staging.width[order == UPDATES_FOLLOW ? i : staging.count - 1 - i];
    Tiling stages = {.end = pool_keep(pool, end, staging.count * sizeof *end),
                     .count = staging.count,
                     .short_first = order == UPDATES_FOLLOW};
    free(end);
    free(staging.width);
    return step_stages(pool, meaning, stages, body);
}

/* The updates that the tree calls, and how many of those gave way to square tiles. */
typedef struct {
    Planner *planner;
    size_t calls, fallbacks;
    const KnownUpdate *largest_fallback;
} UpdateUse;

static void use_rows(Planner *planner, int64_t rows)
{
    KnownUpdate *known = plan_rows(planner, rows);
    if (known->is_used)
        return;
    known->is_used = true;
    transversal_finish(&known->update.design);
    Zones zones[MOST_ZONE_SIZES];
    for (int i = update_zones(&known->update, zones); i-- > 0;)
        use_rows(planner, zones[i].rows);
}

static bool use_update(void *context, const Visit *visit)
{
    UpdateUse *use = context;
    if (!visit->update)
        return true;
    const KnownUpdate *known = plan_rows(use->planner, visit->update->rows),
                      *largest = use->largest_fallback;
    use_rows(use->planner, known->update.rows);
    use->calls++;
    use->fallbacks += known->fallback != NULL;
    if (known->fallback && (!largest || largest->update.rows < known->update.rows))
        use->largest_fallback = known;
    return false;
}

static void keep_updates(Planner *planner)
{
    Plan *plan = planner->plan;
    UpdateUse use = {.planner = planner};
    walk_step(&(Walk){use_update, &use, NULL, find_update, &planner, .samples = true}, plan->root,
              scope_of(planner->problem));
    plan->updates = update_table_used(planner->table, &plan->update_count);
    if (use.largest_fallback && planner->stage)
        plan->fallback = string_format(
            "%zu of the %zu trailing updates fall back to square tiles; in the largest, %s",
            use.fallbacks, use.calls, use.largest_fallback->fallback);
    else if (use.largest_fallback)
        plan->fallback = string_format("%s falls back to square tiles: %s",
                                       planner->problem->schedule, use.largest_fallback->fallback);
}

/* Without columns there is no work, and so nothing is divided. */
static const Step *check_divisor(Planner *planner)
{
    const int divisor = kernel_divisor(planner->problem->kernel);
    const Block check = {"check_diagonal", "look for a zero on the diagonal", BLOCK_DIAGONAL,
                         .left = {divisor, false, VIEW_LOWER}};
    bool has_work = planner->problem->n > 0 && planner->problem->m > 0;
    return divisor >= 0 && has_work ? step_triangle(planner->pool, &check, ALL(N), (Extent){0})
                                    : NULL;
}

static void finish_plan(Planner *planner, const Step *passes)
{
    Plan *plan = planner->plan;
    bool several = passes->kind == STEP_SEQUENCE;
    plan->root =
        step_sequence(planner->pool, check_divisor(planner), several ? passes->child[0] : passes,
                      several ? passes->child[1] : NULL, NULL);
    keep_updates(planner);
    const Walk updates = plan_walker(plan);
    const Update *top = plan_top_update(plan);
    plan->cost = plan->blocking.method == METHOD_DIRECT
                     ? direct_cost(&plan->problem, &plan->blocking)
                     : step_cost(plan->root, scope_of(&plan->problem), &plan->problem,
                                 &plan->blocking, &updates);
    plan->schedule = top                 ? top->strategy
                     : planner->strategy ? planner->strategy->name
                                         : square_update.name;
}

Plan *planner_run(const Problem *problem, const Blocking *blocking, const Strategy *strategy)
{
    if (strategy && strategy->objection && strategy->objection(problem, blocking))
        return NULL;
    return planner_run_with(problem, blocking, strategy, finish_plan);
}

Plan *planner_run_with(const Problem *problem, const Blocking *blocking, const Strategy *strategy,
                       void (*finish)(Planner *planner, const Step *passes))
{
    Plan *plan = allocate(1, sizeof *plan);
    *plan = (Plan){.problem = *problem, .blocking = *blocking};
    if (strategy && strategy->adjust)
        strategy->adjust(problem, &plan->blocking);
    Planner planner = {&plan->problem, &plan->blocking,
                       strategy,       &plan->pool,
                       plan,           .table = update_table_create()};
    finish(&planner, problem->kernel->plan(&planner));
    update_table_free(planner.table);
    return plan;
}
