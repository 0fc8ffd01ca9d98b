#include "plan/design.h"

#include "base/integer.h"
#include "base/memory.h"

#include "schedule/design.h.in"

const char *design_name(const Design *design)
{
    static const char *const names[] = {"none",       "cyclic", "field",
                                        "projective", "affine", "listed"};
    return names[design->kind];
}

/* As the generated code holds it. */
static struct design as_generated(const Design *design, int64_t rows)
{
    static const enum family families[] = {[DESIGN_CYCLIC] = CYCLIC,
                                           [DESIGN_FIELD] = FIELD,
                                           [DESIGN_PROJECTIVE] = PROJECTIVE,
                                           [DESIGN_AFFINE] = AFFINE,
                                           [DESIGN_LISTED] = LISTED};
    return (struct design){.head = (int32_t)rows,
                           .groups = (int32_t)design->groups,
                           .k = (int32_t)design->k,
                           .c = (int32_t)design->c,
                           .family = families[design->kind],
                           .reduction = (int32_t)design->field.reduction,
                           .table = design->table,
                           .heavy = (int32_t)design->heavy,
                           .apex = (int32_t)design->apex};
}

int64_t design_blocks(const Design *design)
{
    const struct design generated = as_generated(design, 0);
    return count_blocks(&generated);
}

int64_t design_zones(const Design *design)
{
    const struct design generated = as_generated(design, 0);
    return count_zones(&generated);
}

int64_t design_group_start(const Design *design, int64_t rows, int64_t group)
{
    const struct design generated = as_generated(design, rows);
    return group_start(&generated, group);
}

int64_t design_zone_start(const Design *design, int64_t rows, int64_t zone)
{
    const struct design generated = as_generated(design, rows);
    return zone_start(&generated, zone);
}

/* What a walk over one block gathers. */
typedef struct {
    struct design design;
    RowGroup *group;
    Hole *hole;
    size_t count;
    int64_t rows, resident;
} BlockWalk;

static int64_t rows_in(const BlockWalk *walk, int64_t group, int64_t groups)
{
    return group_start(&walk->design, group + groups) - group_start(&walk->design, group);
}

static void list_group(void *context, int64_t group, int64_t groups, bool diagonal)
{
    BlockWalk *walk = context;
    const int64_t rows = rows_in(walk, group, groups);
    if (rows > 0)
        walk->group[walk->count++] = (RowGroup){group_start(&walk->design, group), rows, diagonal};
}

int64_t design_block(const Design *design, int64_t rows, int64_t block, RowGroup *group)
{
    BlockWalk walk = {as_generated(design, rows), .group = group};
    visit_groups(&walk.design, block, list_group, &walk);
    return (int64_t)walk.count;
}

static void list_hole(void *context, int64_t later, int64_t earlier)
{
    BlockWalk *walk = context;
    if (rows_in(walk, later, 1) > 0 && rows_in(walk, earlier, 1) > 0)
        APPEND(walk->hole, walk->count,
               ((Hole){group_start(&walk->design, later), group_start(&walk->design, earlier)}));
}

size_t design_holes(const Design *design, int64_t rows, int64_t block, Hole **hole)
{
    BlockWalk walk = {.design = as_generated(design, rows)};
    visit_holes(&walk.design, block, list_hole, &walk);
    *hole = walk.hole;
    return walk.count;
}

static void count_group(void *context, int64_t group, int64_t groups, bool diagonal)
{
    BlockWalk *walk = context;
    const int64_t rows = rows_in(walk, group, groups);
    walk->resident += rows * walk->rows + (diagonal ? triangle(rows) : 0);
    walk->rows += rows;
}

static void count_hole(void *context, int64_t later, int64_t earlier)
{
    BlockWalk *walk = context;
    walk->resident -= rows_in(walk, later, 1) * rows_in(walk, earlier, 1);
}

Streaming design_block_cost(const Design *design, int64_t rows, const Blocking *blocking,
                            int64_t block)
{
    BlockWalk walk = {.design = as_generated(design, rows)};
    visit_groups(&walk.design, block, count_group, &walk);
    visit_holes(&walk.design, block, count_hole, &walk);
    return (Streaming){blocking_streamed(blocking, walk.rows, walk.rows > 0),
                       blocking_block_words(blocking, walk.resident, walk.rows)};
}
