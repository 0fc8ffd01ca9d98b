/* Turns shares of tiles into whole tiles of smaller groups. */
#include "problem/placement.h"

#include "base/integer.h"
#include "base/memory.h"

#include <stdlib.h>

/* The scale is made about this fine, so that any group can be cut. */
enum { FINE_SCALE = 1 << 17 };

typedef struct {
    const BlockList *list;
    const TileShare *share;
    size_t shares;
    int64_t *start; /* of the new groups, rising */
    size_t starts;
    int64_t *first; /* for each old group, and the end: the first new one */
} Cutting;

static int64_t position_of(const BlockList *list, const TileShare *share, int64_t part)
{
    const int64_t *start = list->start + share->tile.later;
    return start[0] + (start[1] - start[0]) * part / share->whole;
}

static void find_starts(Cutting *it)
{
    const BlockList *list = it->list;
    it->start = allocate((size_t)list->groups + 1 + it->shares, sizeof *it->start);
    for (int64_t group = 0; group <= list->groups; group++)
        it->start[it->starts++] = list->start[group];
    for (size_t i = 0; i < it->shares; i++)
        it->start[it->starts++] = position_of(list, &it->share[i], it->share[i].first);
    it->starts = sort_distinct(it->start, it->starts);
    it->first = allocate((size_t)list->groups + 1, sizeof *it->first);
    for (size_t i = 0, group = 0; i < it->starts; i++)
        if (it->start[i] == list->start[group])
            it->first[group++] = (int64_t)i;
}

/* The first share of the tile, or of a later one. */
static size_t first_share(const Cutting *it, GroupPair tile)
{
    size_t low = 0;
    for (size_t high = it->shares; low < high;) {
        const size_t middle = (low + high) / 2;
        if (group_pair_compare(&it->share[middle].tile, &tile) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Whether the block holds an old tile at the rows of a new group. */
static bool holds(const Cutting *it, int64_t block, GroupPair tile, int64_t rows)
{
    const size_t first = first_share(it, tile);
    size_t i = first;
    for (; i < it->shares && group_pair_compare(&it->share[i].tile, &tile) == 0; i++) {
        const TileShare *share = &it->share[i];
        if (share->block == block)
            return position_of(it->list, share, share->first) <= it->start[rows] &&
                   it->start[rows] < position_of(it->list, share, share->last);
    }
    return i == first;
}

/* Adds new group `rows`, which is a part of the old member `later`. */
static void add_member(const Cutting *it, int64_t index, const Member *later, int64_t rows,
                       ListedBlock *cut)
{
    bool held = false;
    for (const Member *earlier = it->list->block[index].member; earlier <= later; earlier++) {
        held = holds(it, index, (GroupPair){later->group, earlier->group}, rows);
        const int64_t end = min(it->first[earlier->group + 1], rows);
        for (int64_t columns = it->first[earlier->group]; !held && columns < end; columns++)
            APPEND(cut->hole, cut->holes, ((GroupPair){rows, columns}));
    }
    APPEND(cut->member, cut->count, ((Member){rows, held}));
}

static ListedBlock cut_block(const Cutting *it, int64_t index)
{
    const ListedBlock *block = &it->list->block[index];
    ListedBlock cut = {.line = block->line};
    for (const Member *later = block->member; later < block->member + block->count; later++)
        for (int64_t rows = it->first[later->group];
             rows < it->first[later->group + 1] && cut.holes <= MOST_HOLES_IN_A_BLOCK; rows++)
            add_member(it, index, later, rows, &cut);
    return cut;
}

const ListedBlock *block_list_cut(BlockList *list, const TileShare *share, size_t count)
{
    const int64_t finer = max(FINE_SCALE / list->start[list->groups], 1);
    for (int64_t group = 0; group <= list->groups; group++)
        list->start[group] *= finer;
    Cutting it = {list, share, .shares = count};
    find_starts(&it);
    BlockList cut = {allocate(list->count, sizeof(ListedBlock)),
                     list->count,
                     (int64_t)it.starts - 1,
                     list->origin,
                     it.start,
                     allocate(it.starts, sizeof(int64_t))};
    const ListedBlock *excessive = NULL;
    for (size_t i = 0, holes = 0; i < list->count && !excessive; i++) {
        cut.block[i] = cut_block(&it, (int64_t)i);
        holes += cut.block[i].holes;
        excessive =
            cut.block[i].holes > MOST_HOLES_IN_A_BLOCK || holes > MOST_HOLES ? &cut.block[i] : NULL;
    }
    for (int64_t group = 0; group < list->groups; group++)
        for (int64_t part = it.first[group]; part < it.first[group + 1]; part++)
            cut.source[part] = group;
    free(it.first);
    block_list_free(list);
    *list = cut;
    return excessive;
}
