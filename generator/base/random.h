/* Seeded numbers, so that a check or a search always takes the same course. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdint.h>

/* From 0 up to `count`, by a linear congruential generator. Any state is a seed. */
static inline int64_t random_below(uint64_t *state, int64_t count)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int64_t)(*state >> 32) % count;
}

/* Between 0 and 1. */
static inline double random_fraction(uint64_t *state)
{
    return ((double)random_below(state, 1 << 30) + 0.5) / (1 << 30);
}

/* From 1 to `most`, with either sign. */
static inline double random_nonzero(uint64_t *state, int64_t most)
{
    const int64_t drawn = random_below(state, 2 * most) - most;
    return (double)(drawn < 0 ? drawn : drawn + 1);
}

#endif
