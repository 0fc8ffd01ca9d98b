/* Visits the blocks of a plan one by one, for what is small enough to list. */
#ifndef PLAN_WALK_H
#define PLAN_WALK_H

#include "plan/plan.h"

typedef struct {
    int64_t first, count;
    bool diagonal;
} Rows;

/* It holds the tile of each pair of its groups, which rise and are not empty. */
typedef struct {
    const Rows *group;
    int64_t count;
    bool in_design; /* and not a tile of a strip */
} Block;

typedef void Visitor(void *context, const Block *block);

/* Block `index` of the design of an update whose first row is `top`. */
void walk_design_block(const Update *update, int64_t top, int64_t index, Visitor *visit,
                       void *context);

/* All blocks, with those of its zones and its strip. */
void walk_update(const Plan *plan, const Update *update, int64_t top, Visitor *visit,
                 void *context);

/* The blocks that finish a stage's columns, in no order, without its trailing update. */
void walk_stage(const Plan *plan, const Stage *stage, Visitor *visit, void *context);

/* At least the number of tiles that walk_update would visit. */
double walk_tile_count(const Plan *plan, const Update *update);

#endif
