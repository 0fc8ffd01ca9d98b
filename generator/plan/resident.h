/* Lists the blocks of a plan one by one, in the order in which they run, for what is small enough
 * to list. */
#ifndef PLAN_RESIDENT_H
#define PLAN_RESIDENT_H

#include "plan/plan.h"

/* A block holds the tile of each pair of its groups, none of which is empty, but for its holes. A
 * tile has its columns and then its rows, and the groups of a design rise. */
typedef struct {
    const Block *kind;
    const RowGroup *group;
    int64_t count;
    Span terms;
    bool in_design;
    const Hole *hole; /* rising */
    size_t holes;
} ResidentBlock;

typedef void ResidentVisitor(void *context, const ResidentBlock *block);

/* A tile on the diagonal has the same rows as columns, and is their lower triangle. */
typedef void TileVisitor(void *context, Span rows, Span columns, bool diagonal);

void resident_list_tiles(const ResidentBlock *block, TileVisitor *visit, void *context);

void plan_list_blocks(const Plan *plan, ResidentVisitor *visit, void *context);

/* Block `index` of the design that a walk is visiting. */
void design_list_block(const Visit *design, int64_t index, ResidentVisitor *visit, void *context);

/* At least the number of tiles in the blocks that plan_list_blocks would give. */
double plan_count_tiles(const Plan *plan);

#endif
