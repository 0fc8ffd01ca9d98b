#include "plan/ranks/shapes.h"

#include "base/memory.h"
#include "plan/resident.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

/* From the first of the terms to the block's rows. */
static int64_t lead_of(const RoundShape *shape)
{
    return span_size(shape->shaped_terms)
               ? shape->group[shape->count - 1].first - shape->shaped_terms.first
               : 0;
}

static int compare_shapes(const void *left, const void *right)
{
    const RoundShape *a = left, *b = right;
    int64_t order =
        a->count != b->count ? a->count - b->count : strcmp(a->kind->name, b->kind->name);
    order = order ? order : span_size(a->shaped_terms) - span_size(b->shaped_terms);
    order = order ? order : lead_of(a) - lead_of(b);
    for (int64_t u = 0; order == 0 && u < a->count; u++)
        order = 2 * (a->group[u].count - b->group[u].count) + a->group[u].diagonal -
                b->group[u].diagonal;
    return (order > 0) - (order < 0);
}

/* On ranks, a clipped block has its rows as a second group. */
static RoundShape *shape_of(const ResidentBlock *block)
{
    const bool is_clipped = block->kind->shape == BLOCK_CLIPPED;
    RoundShape *it = allocate(1, sizeof *it);
    *it = (RoundShape){block->kind, allocate((size_t)block->count + is_clipped, sizeof(RowGroup)),
                       block->count + is_clipped,
                       .shaped_terms =
                           block->kind->left.shape == VIEW_GENERAL ? (Span){0} : block->terms};
    memcpy(it->group, block->group, (size_t)block->count * sizeof(RowGroup));
    if (is_clipped)
        it->group[0] = it->group[1] = (RowGroup){block->group->first, block->group->count, false};
    return it;
}

static void note_block(void *context, const ResidentBlock *block)
{
    RoundShapes *shapes = context;
    RoundShape *fresh = shape_of(block), **known = tsearch(fresh, &shapes->index, compare_shapes);
    if (!known)
        die("out of memory");
    (*known)->uses++;
    (*known)->depth += span_size(block->terms) - span_size(fresh->shaped_terms);
    if (*known == fresh) {
        APPEND(shapes->shape, shapes->count, fresh);
    } else {
        free(fresh->group);
        free(fresh);
    }
}

RoundShapes round_shapes_of(const Plan *plan)
{
    RoundShapes shapes = {0};
    plan_list_blocks(plan, note_block, &shapes);
    return shapes;
}

void round_shapes_free(RoundShapes *shapes)
{
    for (size_t i = 0; i < shapes->count; i++) {
        tdelete(shapes->shape[i], &shapes->index, compare_shapes);
        free(shapes->shape[i]->group);
        free(shapes->shape[i]);
    }
    free(shapes->shape);
}
