/* Deals a block out to the ranks, and says who sends what to whom. The planner counts by the same
 * rules that generated code follows.
 *
 * Each group of the block is cut into slabs of rows, and a tile lies between two slabs. In step k,
 * slab i passes on its part of a panel: its final tile (i, k), or columns from a store. */
#ifndef TG_DISTRIBUTION_H
#define TG_DISTRIBUTION_H

#include "tg_pattern.h"

/* The step of a panel that comes before all of the block's own columns. */
enum { TG_STREAMED = -1 };

typedef struct {
    int64_t first, count;
    int32_t group_first, group_last; /* the slabs of its group */
    bool diagonal;                   /* whether the block holds the tiles among those */
} tg_slab;

/* A rank with a tile in a slab's row or column. It needs that slab in the steps before `reach`. */
typedef struct {
    int32_t rank, reach;
} tg_receiver;

typedef struct {
    tg_pattern pattern;
    int64_t side, unit; /* a slab has at most `side` rows, and all but a group's last whole units */
    /* The rest is set by tg_distribution_open. */
    int32_t slabs;
    tg_slab *slab;
    int32_t *owner; /* from tg_distribution_survey: of the slab's tile with each slab, or -1 */
    tg_receiver *receiver; /* likewise */
    bool *listed;          /* for each rank, during a survey */
} tg_distribution;

/* For blocks of up to so many slabs. False if memory has run out. Close it either way. */
bool tg_distribution_open(tg_distribution *distribution, int64_t most_slabs);
void tg_distribution_close(tg_distribution *distribution);

/* The slabs of a group. */
int64_t tg_distribution_count(int64_t rows, int64_t side, int64_t unit, int64_t classes);

/* Adds a group after the others. Set `slabs` to 0 to begin a block. */
void tg_distribution_add(tg_distribution *distribution, int64_t first, int64_t rows, bool diagonal);

/* Whether the block has the tile, where k ≤ i. */
static inline bool tg_distribution_holds(const tg_distribution *distribution, int32_t i, int32_t k)
{
    return k != TG_STREAMED &&
           (k < distribution->slab[i].group_first || distribution->slab[i].diagonal);
}

/* The rank that has slab i first in step k: the tile's owner, or else the receiver that reads it.
 */
int32_t tg_distribution_source(const tg_distribution *distribution, int32_t i, int32_t k);

/* Fills `owner` and `receiver` for slab i, and returns the number of receivers. */
int32_t tg_distribution_survey(tg_distribution *distribution, int32_t i);

#endif
