#include "plan/walk.h"

#include "base/memory.h"
#include "base/polyhedra.h"

#include <isl/set.h>
#include <isl/space.h>
#include <stdlib.h>

typedef struct {
    const Plan *plan;
    isl_union_set *calls; /* of a nest */
    Visitor *visit;
    void *context;
} Walk;

void walk_design_block(const Update *update, int64_t top, int64_t index, Visitor *visit,
                       void *context)
{
    Member *member = allocate((size_t)update->design.k, sizeof *member);
    Rows *group = allocate((size_t)update->design.k, sizeof *group);
    Block block = {group, 0, true};
    for (int64_t u = 0, count = design_block(&update->design, index, member); u < count; u++) {
        int64_t first = update_group_start(update, member[u].group);
        int64_t rows = update_group_start(update, member[u].group + 1) - first;
        if (rows > 0)
            group[block.count++] = (Rows){top + first, rows, member[u].diagonal};
    }
    if (block.count > 0)
        visit(context, &block);
    free(member);
    free(group);
}

static Rows span_of_call(const Walk *walk, isl_point *call, const Primitive *primitive, int span)
{
    int at = span * (primitive->tiled ? 3 : 2) + primitive->tiled;
    int64_t first = point_coordinate(call, at), last = point_coordinate(call, at + 1);
    if (primitive->tiled) {
        first = max(first, point_coordinate(call, at - 1));
        last = min(last, point_coordinate(call, at - 1) + walk->plan->layout.tile);
    }
    return (Rows){first, last - first, primitive->spans == 1};
}

static isl_stat visit_call(isl_point *call, void *argument)
{
    const Walk *walk = argument;
    isl_space *space = isl_point_get_space(call);
    const Primitive *primitive = primitive_named(isl_space_get_tuple_name(space, isl_dim_set));
    Rows group[2];
    for (int span = 0; span < primitive->spans; span++)
        group[primitive->spans - 1 - span] = span_of_call(walk, call, primitive, span);
    if (primitive->work != WORK_TRAILING)
        walk->visit(walk->context, &(Block){group, primitive->spans, false});
    isl_space_free(space);
    isl_point_free(call);
    return isl_stat_ok;
}

/* Takes `text`, which is the nest's arguments as an isl set. */
static void walk_nest(Walk *walk, char *text)
{
    isl_set *arguments = isl_set_read_from_str(isl_union_set_get_ctx(walk->calls), text);
    isl_union_set *calls =
        isl_union_set_intersect_params(isl_union_set_copy(walk->calls), arguments);
    if (isl_union_set_foreach_point(calls, visit_call, walk) != isl_stat_ok)
        die("isl could not list the tiles of a nest");
    isl_union_set_free(calls);
    free(text);
}

static void walk_strip(Walk *walk, const Update *update, int64_t top)
{
    walk_nest(walk, string_format("[top, head, end] -> { : top = %" PRId64 " and head = %" PRId64
                                  " and end = %" PRId64 " }",
                                  top, top + update->head, top + update->rows));
}

static void walk_from(Walk *walk, const Update *update, int64_t top)
{
    const Design *design = &update->design;
    for (int64_t index = 0; index < design->blocks; index++)
        walk_design_block(update, top, index, walk->visit, walk->context);
    for (int64_t zone = 0; zone < design->zones; zone++)
        if (update_zone_rows(update, zone) > 0)
            walk_from(walk, plan_update(walk->plan, update_zone_rows(update, zone)),
                      top + update_group_start(update, zone * design->c));
    if (update->head < update->rows)
        walk_strip(walk, update, top);
}

static Walk walk_begin(const Plan *plan, const char *nest, Visitor *visit, void *context)
{
    return (Walk){plan, isl_union_map_domain(isl_union_map_read_from_str(quiet_context(), nest)),
                  visit, context};
}

static void walk_end(Walk *walk)
{
    isl_ctx *ctx = isl_union_set_get_ctx(walk->calls);
    isl_union_set_free(walk->calls);
    isl_ctx_free(ctx);
}

void walk_update(const Plan *plan, const Update *update, int64_t top, Visitor *visit, void *context)
{
    Walk walk = walk_begin(plan, plan->strip_nest, visit, context);
    walk_from(&walk, update, top);
    walk_end(&walk);
}

void walk_stage(const Plan *plan, const Stage *stage, Visitor *visit, void *context)
{
    Walk walk = walk_begin(plan, plan->stage_nest, visit, context);
    walk_nest(&walk, string_format("[first, last, n] -> { : first = %" PRId64 " and last = %" PRId64
                                   " and n = %" PRId64 " }",
                                   stage->first, stage->last, plan->problem.n));
    walk_end(&walk);
}

double walk_tile_count(const Plan *plan, const Update *update)
{
    int64_t t = plan->layout.tile, down = ceil_div(update->rows - update->head, t);
    double count = (double)update->design.blocks * (double)(triangle(update->design.k - 1) + 1) +
                   (double)(down * ceil_div(update->head, t) + triangle(down));
    Zones zones[MOST_ZONE_SIZES];
    for (int i = update_zones(update, zones); i-- > 0;)
        count += (double)zones[i].count * walk_tile_count(plan, plan_update(plan, zones[i].rows));
    return count;
}
