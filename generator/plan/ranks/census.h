/* Tells which ranks have tiles with each slab of a round, and how many, without visiting the tiles.
 *
 * A rank owns every tile between two of its classes that are not kin. So a running sum for each
 * rank, over the slabs of its classes, serves all slabs in turn. That takes √P steps for a slab,
 * where tg_distribution_survey takes one for each other slab. */
#ifndef PLAN_RANKS_CENSUS_H
#define PLAN_RANKS_CENSUS_H

#include "tg_distribution.h"

#include <stddef.h>

/* Over some slabs. A slab's place is the rows of those before it in the round. */
typedef struct {
    int64_t count, rows;
    int64_t moment;    /* of each one's rows times its place */
    int64_t triangles; /* the words in a triangle on each */
} SlabSums;

/* A rank with a tile in the row or the column of the slab in hand. */
typedef struct {
    int32_t rank, reach; /* as in a tg_receiver */
    SlabSums earlier;    /* the slabs before it that the rank has a whole tile with */
    bool has_triangle;
} SlabHolder;

typedef struct SlabCensus SlabCensus;

/* For rounds of up to so many slabs. */
SlabCensus *census_create(const tg_distribution *round, int64_t most_slabs);
void census_free(SlabCensus *census);

/* Starts on the slabs that the round now has. */
void census_begin(SlabCensus *census);

/* The rows of the slabs before number i, which may be one past the last. */
int64_t census_place(const SlabCensus *census, int32_t i);

/* Slabs must be taken in order. The list lasts until the next call. */
size_t census_take(SlabCensus *census, int32_t i, const SlabHolder **holder);

#endif
