/* A plan for several ranks is an ordinary one, for their memories together. Each of its blocks is a
 * round, which all ranks take part in: tg_deal.h deals out its tiles, and so gives each an owner.
 */
#ifndef PLAN_SHARING_H
#define PLAN_SHARING_H

#include "plan/pattern.h"
#include "plan/plan.h"
#include "tg_deal.h"

/* What one rank does. All but the multiply-adds are words. */
typedef struct {
    Wide loads, stores, sent, received, multiply_adds;
    int64_t peak;
} Share;

struct Sharing {
    Pattern pattern;
    const int64_t *line; /* of its plane, or null */
    int64_t side, unit;  /* of the slabs */
    /* How a block is finished, as isl maps on the naive nest with slabs for rows. */
    const char *phases; /* instance -> the time at which its rank runs it */
    const char *takes;  /* tile -> tile: the owner of the first is sent the second */
    int64_t rounds, most_slabs, most_tiles;
    Share *share; /* of each rank, layer after layer */
    Share total;  /* whose peak is the largest */
};

/* For a problem with ranks. */
Plan *sharing_plan(const Problem *problem, Error *error);
void sharing_free(Sharing *sharing);

/* Whether ranks read from the result's store what other ranks have written to it. */
bool sharing_reads_back(const Plan *plan);

/* Fills in the rounds and the shares. It fails only if there is too much to count. */
bool sharing_count(const Plan *plan, Sharing *sharing, Error *error);

#endif
