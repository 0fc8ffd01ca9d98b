/* Who owns the tiles of a plan's blocks, and what each rank therefore does. */
#ifndef PLAN_RANKS_COUNT_H
#define PLAN_RANKS_COUNT_H

#include "plan/plan.h"
#include "plan/ranks/pattern.h"

/* What one rank does. All but the multiply-adds are words. */
typedef struct {
    Wide loads, stores, sent, received, multiply_adds;
    int64_t peak;
} RankCost;

/* How a block is finished, as isl maps on the naive nest with slabs for rows. */
typedef struct {
    const char *phases;   /* instance -> the time at which its rank runs it */
    const char *receives; /* tile -> tile: the owner of the first is sent the second */
} Finishing;

struct Distribution {
    Pattern pattern;
    const int32_t *line; /* of its plane, or null */
    int64_t side, unit;  /* of the slabs */
    Finishing factoring, solving;
    int64_t joint_peak; /* of the plan for all memories together */
    int64_t rounds, most_slabs;
    int64_t most_groups, most_tiles; /* the slabs and tiles that one rank has in a round */
    RankCost total;                  /* whose peak is the largest */
    RankCost share[];                /* of each rank, layer after layer */
};

/* Fills in the rounds and the shares. It fails only if there is too much to count. */
bool distribution_count(const Plan *plan, Distribution *distribution, Error *error);

#endif
