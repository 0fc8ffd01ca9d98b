#include "plan/designs/listed.h"

#include "base/integer.h"

#include <string.h>

Design listed_design(const BlockList *list)
{
    Design design = {.kind = DESIGN_LISTED,
                     .groups = list->groups,
                     .blocks = (int64_t)list->count,
                     .list = list};
    for (size_t i = 0; i < list->count; i++)
        design.k = max(design.k, (int64_t)list->block[i].count);
    return design;
}

int64_t listed_block(const Design *design, int64_t block, Member *member)
{
    const ListedBlock *listed = &design->list->block[block];
    memcpy(member, listed->member, listed->count * sizeof *member);
    return (int64_t)listed->count;
}

Streaming listed_cost(const Design *design, int64_t rows, const Layout *layout)
{
    Streaming cost = {0};
    for (int64_t block = 0; block < design->blocks; block++) {
        Streaming one = design_block_cost(design, rows, layout, block);
        cost = (Streaming){cost.streamed + one.streamed, max(cost.peak, one.peak)};
    }
    return cost;
}
