/* Simulated annealing over coverings, for one goal. */
#ifndef SEARCH_ANNEAL_H
#define SEARCH_ANNEAL_H

#include "search/sizes.h"

typedef struct {
    uint64_t random;
    int64_t work; /* the tiles visited so far, which is a clock that every run agrees on */
    /* Is given each covering that was tried, with its true capacity, whether or not that is enough.
     */
    void (*note)(void *context, const Covering *covering);
    void *context;
} Annealer;

/* Cools once, over so many moves. */
void anneal(Annealer *annealer, const Covering *start, Goal goal, int moves);

/* The projective plane of a prime power. That of order 1 is a triangle, and that of 0 is one block.
 */
void anneal_plane(int order, Covering *covering);

#endif
