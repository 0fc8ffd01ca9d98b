/* Tiles are the goods of a flow, and blocks are its holders. */
#include "problem/placement.h"

#include "base/flow.h"
#include "base/integer.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_PAIRS = 1 << 27, MOST_ARCS = 1 << 22, SHARE_SCALE = 1 << 20 };

/* To cut a tile for less than this part of a block is not worth another group. */
#define LEAST_SHARE 2e-4

/* A block that has both groups of a tile, whose later group is known. */
typedef struct {
    int64_t earlier;
    size_t block;
} Candidate;

typedef struct {
    size_t *block;
    size_t count;
} GroupBlocks;

typedef struct {
    const BlockList *list;
    const TileShare *given, *given_end; /* those that are still to come */
    double *load;
    GroupPair *tile; /* that are open, by the number of their good */
    size_t tiles;
    FlowArc *arc;
    size_t arcs;
    TileShare *share;
    size_t shares;
} Placing;

static double group_size(const BlockList *list, int64_t group)
{
    return (double)(list->start[group + 1] - list->start[group]) /
           (double)list->start[list->groups];
}

static double tile_area(const BlockList *list, GroupPair tile)
{
    return (tile.later == tile.earlier ? 1 : 2) * group_size(list, tile.later) *
           group_size(list, tile.earlier);
}

/* The part of a tile's area that lies in so much of its rows. */
static double area_of_rows(GroupPair tile, double rows)
{
    return tile.later == tile.earlier ? rows * rows : rows;
}

static bool take_given(Placing *it, GroupPair tile)
{
    const TileShare *first = it->given;
    for (; it->given != it->given_end && group_pair_compare(&it->given->tile, &tile) == 0;
         it->given++) {
        const TileShare *share = it->given;
        const double whole = (double)share->whole;
        it->load[share->block] +=
            tile_area(it->list, tile) * (area_of_rows(tile, (double)share->last / whole) -
                                         area_of_rows(tile, (double)share->first / whole));
        APPEND(it->share, it->shares, *share);
    }
    return it->given != first;
}

/* An open tile starts in the first of its blocks. */
static void add_tile(Placing *it, GroupPair tile, const Candidate *candidate, size_t count)
{
    if (take_given(it, tile))
        return;
    const double area = tile_area(it->list, tile);
    it->load[candidate->block] += area;
    if (count == 1)
        return;
    for (size_t i = 0; i < count; i++)
        APPEND(it->arc, it->arcs, ((FlowArc){it->tiles, candidate[i].block, i == 0 ? area : 0}));
    APPEND(it->tile, it->tiles, tile);
}

static int compare_candidates(const void *left, const void *right)
{
    const Candidate *a = left, *b = right;
    if (a->earlier != b->earlier)
        return a->earlier < b->earlier ? -1 : 1;
    return (a->block > b->block) - (a->block < b->block);
}

/* Adds the tiles of one later group. */
static void add_tiles(Placing *it, int64_t later, const GroupBlocks *blocks)
{
    Candidate *candidate = NULL;
    size_t count = 0;
    for (size_t i = 0; i < blocks->count; i++) {
        const ListedBlock *block = &it->list->block[blocks->block[i]];
        for (size_t u = 0; u < block->count && block->member[u].group <= later; u++)
            APPEND(candidate, count, ((Candidate){block->member[u].group, blocks->block[i]}));
    }
    if (count > 0)
        qsort(candidate, count, sizeof *candidate, compare_candidates);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && candidate[end].earlier == candidate[first].earlier)
            end++;
        add_tile(it, (GroupPair){later, candidate[first].earlier}, candidate + first, end - first);
    }
    free(candidate);
}

static bool find_tiles(Placing *it, double row_cost)
{
    const BlockList *list = it->list;
    GroupBlocks *blocks = allocate((size_t)list->groups, sizeof *blocks);
    int64_t pairs = 0;
    for (size_t i = 0; i < list->count; i++) {
        pairs += triangle((int64_t)list->block[i].count);
        for (size_t u = 0; u < list->block[i].count; u++) {
            const int64_t group = list->block[i].member[u].group;
            APPEND(blocks[group].block, blocks[group].count, i);
            it->load[i] += row_cost * group_size(list, group);
        }
    }
    for (int64_t group = 0; group < list->groups; group++) {
        if (pairs <= MOST_PAIRS && it->arcs <= MOST_ARCS)
            add_tiles(it, group, &blocks[group]);
        free(blocks[group].block);
    }
    free(blocks);
    return pairs <= MOST_PAIRS && it->arcs <= MOST_ARCS;
}

/* The block with the most of a tile also takes the amounts that are too small. */
static void add_shares(Placing *it, FlowArc *arc, size_t arcs)
{
    const GroupPair tile = it->tile[arc->good];
    FlowArc *most = arc;
    double whole = 0, done = 0;
    for (size_t i = 0; i < arcs; i++)
        most = arc[i].amount > most->amount ? &arc[i] : most;
    for (size_t i = 0; i < arcs; i++) {
        whole += arc[i].amount;
        if (&arc[i] != most && arc[i].amount < LEAST_SHARE * it->load[arc[i].holder]) {
            most->amount += arc[i].amount;
            arc[i].amount = 0;
        }
    }
    TileShare share = {tile, .whole = SHARE_SCALE};
    for (size_t i = 0; i < arcs; i++) {
        if (arc[i].amount <= 0 && &arc[i] != most)
            continue;
        done += arc[i].amount;
        const double area = done < whole ? done / whole : 1;
        share.block = (int64_t)arc[i].holder;
        share.first = share.last;
        share.last = (int64_t)(SHARE_SCALE * (tile.later == tile.earlier ? sqrt(area) : area));
        APPEND(it->share, it->shares, share);
    }
    it->share[it->shares - 1].last = SHARE_SCALE;
}

static int compare_shares(const void *left, const void *right)
{
    return group_pair_compare(&((const TileShare *)left)->tile, &((const TileShare *)right)->tile);
}

const ListedBlock *block_list_place_tiles(BlockList *list, const TileShare *given, size_t count,
                                          double row_cost)
{
    Placing it = {list, given, count ? given + count : given,
                  .load = allocate(list->count, sizeof(double))};
    const ListedBlock *excessive = &list->block[list->count - 1];
    if (find_tiles(&it, row_cost)) {
        flow_balance(it.arc, it.arcs, it.load, list->count);
        for (size_t first = 0, end = 0; first < it.arcs; first = end) {
            while (end < it.arcs && it.arc[end].good == it.arc[first].good)
                end++;
            add_shares(&it, it.arc + first, end - first);
        }
        if (it.shares > 0)
            qsort(it.share, it.shares, sizeof *it.share, compare_shares);
        excessive = block_list_cut(list, it.share, it.shares);
    }
    free(it.load);
    free(it.tile);
    free(it.arc);
    free(it.share);
    return excessive;
}
