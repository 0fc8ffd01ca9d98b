/* Chooses the sizes of a covering's groups. */
#ifndef SEARCH_SIZES_H
#define SEARCH_SIZES_H

#include "problem/covering.h"

/* A block takes its part of the triangle, and `row_cost` times its part of the rows. It fits if
 * that is at most 1/capacity. */
typedef struct {
    double capacity, row_cost;
} Goal;

/* A covering, and what one more memory would save in each of its blocks. A fit starts from those.
 */
typedef struct {
    Covering covering;
    double price[MOST_COVERING_BLOCKS];
} Priced;

/* Takes so many steps towards the fewest loads at which every block fits. Sets the covering's
 * loads, and the capacity that it really has. Returns how many tiles it has visited. */
int64_t sizes_fit(Priced *priced, Goal goal, int steps);

#endif
