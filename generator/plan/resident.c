#include "plan/resident.h"

#include "base/memory.h"

#include <stdlib.h>

typedef struct {
    ResidentVisitor *visit;
    void *context;
} Listing;

static Span group_span(const RowGroup *group)
{
    return (Span){group->first, group->first + group->count};
}

void resident_list_tiles(const ResidentBlock *block, TileVisitor *visit, void *context)
{
    size_t passed = 0;
    for (const RowGroup *later = block->group; later < block->group + block->count; later++) {
        for (const RowGroup *earlier = block->group; earlier < later; earlier++) {
            if (passed < block->holes && block->hole[passed].later == later->first &&
                block->hole[passed].earlier == earlier->first)
                passed++;
            else
                visit(context, group_span(later), group_span(earlier), false);
        }
        if (later->diagonal)
            visit(context, group_span(later), group_span(later), true);
    }
}

void design_list_block(const Visit *design, int64_t index, ResidentVisitor *visit, void *context)
{
    const Update *update = design->update;
    const int64_t top = design->scope->range[RANGE_TRIANGLE].first;
    RowGroup *group = allocate((size_t)update->design.k, sizeof *group);
    Hole *hole = NULL;
    const int64_t count = design_block(&update->design, update->head, index, group);
    const size_t holes = design_holes(&update->design, update->head, index, &hole);
    for (int64_t u = 0; u < count; u++)
        group[u].first += top;
    for (size_t i = 0; i < holes; i++)
        hole[i] = (Hole){top + hole[i].later, top + hole[i].earlier};
    if (count > 0)
        visit(context, &(ResidentBlock){design->step->block, group, count,
                                        design->scope->range[RANGE_TERMS], true, hole, holes});
    free(hole);
    free(group);
}

static void list_block(const Listing *listing, const Visit *visit)
{
    const Step *step = visit->step;
    Span rows = scope_span(visit->scope, step->rows),
         columns = scope_span(visit->scope, step->columns);
    const bool diagonal = block_is_lower(step->block);
    if (diagonal)
        rows.first = columns.last;
    const RowGroup group[] = {{columns.first, span_size(columns), diagonal},
                              {rows.first, span_size(rows), false}};
    listing->visit(listing->context,
                   &(ResidentBlock){step->block, group, diagonal && span_size(rows) == 0 ? 1 : 2,
                                    scope_span(visit->scope, step->terms), .in_design = false});
}

static bool list_step(void *context, const Visit *visit)
{
    const Listing *listing = context;
    if (visit->update)
        for (int64_t index = 0; index < design_blocks(&visit->update->design); index++)
            design_list_block(visit, index, listing->visit, listing->context);
    else if (visit->step->block && visit->step->block->shape != BLOCK_DIAGONAL)
        list_block(listing, visit);
    return true;
}

void plan_list_blocks(const Plan *plan, ResidentVisitor *visit, void *context)
{
    Walk walk = plan_walker(plan);
    walk.visit = list_step;
    walk.context = &(Listing){visit, context};
    walk_step(&walk, plan->root, scope_of(&plan->problem));
}

/* Past this, there is no need to know by how much. */
#define ENOUGH_TILES ((Weight)1 << 40)

static bool count_step(void *context, const Visit *visit)
{
    Weight *count = context;
    const Design *design = visit->update ? &visit->update->design : NULL;
    if (design)
        *count += visit->weight * weight_of(design_blocks(design)) *
                  weight_of(triangle(design->k - 1) + 1);
    else if (visit->step->block)
        *count += visit->weight;
    return !design || *count < ENOUGH_TILES;
}

double plan_count_tiles(const Plan *plan)
{
    Weight count = 0;
    plan_walk_samples(plan, plan->root, count_step, &count);
    return (double)count;
}
