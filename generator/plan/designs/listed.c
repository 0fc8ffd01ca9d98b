#include "plan/designs/listed.h"

#include "base/integer.h"
#include "base/memory.h"

#include <stdlib.h>

Design listed_design(const BlockList *list, StepPool *pool)
{
    Design design = {
        .kind = DESIGN_LISTED, .groups = list->groups, .c = (int64_t)list->count, .list = list};
    int32_t *table = NULL;
    size_t length = 0;
    while (length <= list->count)
        APPEND(table, length, 0);
    for (size_t i = 0; i < list->count; i++) {
        const ListedBlock *block = &list->block[i];
        design.k = max(design.k, (int64_t)block->count);
        table[i] = (int32_t)length;
        for (const Member *it = block->member; it < block->member + block->count; it++)
            APPEND(table, length, (int32_t)(it->diagonal ? ~it->group : it->group));
    }
    table[list->count] = (int32_t)length;
    design.table = pool_keep(pool, table, length * sizeof *table);
    free(table);
    return design;
}

size_t listed_table_length(const Design *design)
{
    return (size_t)design->table[design->c];
}

Streaming listed_cost(const Design *design, int64_t rows, const Blocking *blocking)
{
    Streaming cost = {0};
    for (int64_t block = 0; block < design->c; block++) {
        Streaming one = design_block_cost(design, rows, blocking, block);
        cost = (Streaming){cost.streamed + one.streamed, max(cost.peak, one.peak)};
    }
    return cost;
}
