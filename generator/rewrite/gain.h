/* The sizes from which a kernel is faster than the loops, with the checks and copies of its entry.
 */
#ifndef REWRITE_GAIN_H
#define REWRITE_GAIN_H

#include "rewrite/match/match.h"

typedef struct {
    int64_t n, m;
    int64_t volume; /* N²M */
} LeastSizes;

/* `budget` is 0 if none was given. */
LeastSizes gain_least_sizes(const Match *match, int64_t budget);

#endif
