#include "problem/block_list.h"

#include <stdlib.h>

void block_list_free(BlockList *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->block[i].member);
        free(list->block[i].hole);
    }
    free(list->block);
    free(list->start);
    free(list->source);
    *list = (BlockList){0};
}

bool block_list_has_holes(const BlockList *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->block[i].holes > 0)
            return true;
    return false;
}

int64_t block_list_name(const BlockList *list, int64_t group)
{
    return list->origin + (list->source ? list->source[group] : group);
}

static int compare_with_member(const void *group, const void *member)
{
    const int64_t a = *(const int64_t *)group, b = ((const Member *)member)->group;
    return (a > b) - (a < b);
}

const Member *listed_block_member(const ListedBlock *block, int64_t group)
{
    return bsearch(&group, block->member, block->count, sizeof(Member), compare_with_member);
}

int group_pair_compare(const void *left, const void *right)
{
    const GroupPair *a = left, *b = right;
    const int64_t order = a->later != b->later ? a->later - b->later : a->earlier - b->earlier;
    return (order > 0) - (order < 0);
}

bool listed_block_holds(const ListedBlock *block, GroupPair tile)
{
    const Member *later = listed_block_member(block, tile.later);
    if (!later || tile.later == tile.earlier)
        return later && later->diagonal;
    return listed_block_member(block, tile.earlier) &&
           !(block->holes &&
             bsearch(&tile, block->hole, block->holes, sizeof tile, group_pair_compare));
}
