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
    /* Of the block in hand. Slabs descend where its columns are finished from the last. A clipped
     * block has the same rows in both of its groups, and only the lower triangle between them. */
    bool descending, clipped;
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

static inline void tg_distribution_begin(tg_distribution *distribution, bool descending,
                                         bool clipped)
{
    distribution->slabs = 0;
    distribution->descending = descending;
    distribution->clipped = clipped;
}

/* Adds a group after the others. */
void tg_distribution_add(tg_distribution *distribution, int64_t first, int64_t rows, bool diagonal);

/* The slabs [first, last). */
typedef struct {
    int32_t first, last;
} tg_slabs;

/* Those up to slab i, and those after it, that it has a tile with. Both ends rise with i, but where
 * the span is empty. */
tg_slabs tg_distribution_earlier(const tg_distribution *distribution, int32_t i);
tg_slabs tg_distribution_later(const tg_distribution *distribution, int32_t i);

/* The slab whose tile with slab i is a triangle, or -1. */
static inline int32_t tg_distribution_twin(const tg_distribution *distribution, int32_t i)
{
    const tg_slab *slab = &distribution->slab[i];
    return slab->diagonal                                   ? i
           : distribution->clipped && slab->group_first > 0 ? i - slab->group_first
                                                            : -1;
}

/* Whether slab i is passed on from its tile in step k ≤ i, and is not read from a store. */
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
