#include "plan/flatten.h"

#include "base/memory.h"
#include "plan/resident.h"

#include <stdlib.h>

enum { MOST_TILES = 1 << 22 };

typedef struct {
    int64_t *start; /* of every group of every block, and their ends; rising */
    size_t starts;
    BlockList *list;
    size_t holes;
    bool is_too_large;
    bool *held; /* for each pair of the members of the block in hand */
} Flattening;

static void note_groups(void *context, const ResidentBlock *block)
{
    Flattening *it = context;
    for (const RowGroup *group = block->group; group < block->group + block->count; group++) {
        APPEND(it->start, it->starts, group->first);
        APPEND(it->start, it->starts, group->first + group->count);
    }
}

static int64_t group_from(const Flattening *it, int64_t row)
{
    const int64_t *found = bsearch(&row, it->start, it->starts, sizeof row, compare_integers);
    return found - it->start;
}

/* The members of the last block that lie in those rows. */
static Span members_in(const Flattening *it, Span rows)
{
    const ListedBlock *block = &it->list->block[it->list->count - 1];
    const int64_t group = group_from(it, rows.first),
                  first = listed_block_member(block, group) - block->member;
    return (Span){first, first + group_from(it, rows.last) - group};
}

static void hold_tile(void *context, Span rows, Span columns, bool diagonal)
{
    const Flattening *it = context;
    const Span later = members_in(it, rows), earlier = members_in(it, columns);
    for (int64_t u = later.first; u < later.last; u++)
        for (int64_t v = earlier.first; v < (diagonal ? u + 1 : earlier.last); v++)
            it->held[triangle(u) + v] = true;
}

static void add_block(void *context, const ResidentBlock *resident)
{
    Flattening *it = context;
    if (it->is_too_large)
        return;
    APPEND(it->list->block, it->list->count, ((ListedBlock){0}));
    ListedBlock *block = &it->list->block[it->list->count - 1];
    for (const RowGroup *rows = resident->group; rows < resident->group + resident->count; rows++)
        for (int64_t group = group_from(it, rows->first);
             it->start[group] < rows->first + rows->count; group++)
            APPEND(block->member, block->count, ((Member){.group = group}));
    it->held = allocate((size_t)triangle((int64_t)block->count), sizeof *it->held);
    resident_list_tiles(resident, hold_tile, it);
    const bool *held = it->held;
    for (Member *later = block->member; later < block->member + block->count; later++) {
        for (const Member *earlier = block->member; earlier < later; earlier++)
            if (!*held++)
                APPEND(block->hole, block->holes, ((GroupPair){later->group, earlier->group}));
        later->diagonal = *held++;
    }
    free(it->held);
    it->holes += block->holes;
    it->is_too_large = block->holes > MOST_HOLES_IN_A_BLOCK || it->holes > MOST_HOLES;
}

static bool refuse_size(Error *error)
{
    return fail(error, STATUS_USAGE,
                "this plan is too large to list: a design has at most %d groups and %d tiles, and "
                "a block lacks at most %d\n"
                "give a smaller -n, or more memory",
                MOST_LISTED_GROUPS, MOST_TILES, MOST_HOLES_IN_A_BLOCK);
}

bool plan_flatten(const Plan *plan, BlockList *list, Error *error)
{
    *list = (BlockList){0};
    if (!plan_top_update(plan))
        return fail(error, STATUS_USAGE, "a design covers a symmetric product, and this %s is none",
                    plan->problem.n ? plan->problem.kernel->title : "empty result");
    if (plan_count_tiles(plan) > MOST_TILES)
        return refuse_size(error);
    Flattening it = {.list = list};
    plan_list_blocks(plan, note_groups, &it);
    it.starts = sort_distinct(it.start, it.starts);
    list->start = it.start;
    list->groups = (int64_t)it.starts - 1;
    if (list->groups > MOST_LISTED_GROUPS)
        return refuse_size(error);
    plan_list_blocks(plan, add_block, &it);
    return !it.is_too_large || refuse_size(error);
}
