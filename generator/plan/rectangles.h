/* Tiles of a result that is N × M. */
#ifndef PLAN_RECTANGLES_H
#define PLAN_RECTANGLES_H

#include "plan/planner.h"

/* Makes the nests for those tilings, of which only the sizes are set. */
typedef const Step *RectangleNests(StepPool *pool, Tiling along_n, Tiling along_m);

/* Those nests, with the shape of `tile` that fits and moves the fewest words. */
const Step *rectangles_cheapest(Planner *planner, const Block *tile, RectangleNests *nests);

/* Nests for a tile that sees the result transposed. Its rows run along M, and are independent. */
const Step *rectangles_of_b(StepPool *pool, const Block *tile, Tiling along_n, Tiling along_m,
                            Extent terms);

/* The tallest strips of rows for mirrored blocks, or 0. */
int64_t rectangles_mirrored_rows(const Problem *problem, const Blocking *blocking);

#endif
