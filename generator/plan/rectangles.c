#include "plan/rectangles.h"

typedef struct {
    const Planner *planner;
    const Block *tile;
    int64_t along_n, along_m; /* 0 is the side that is sought */
} Rectangle;

static bool side_fits(const void *context, int64_t side)
{
    const Rectangle *it = context;
    int64_t n = it->along_n ? it->along_n : side, m = it->along_m ? it->along_m : side;
    bool turned = it->tile->result_transposed;
    return block_words(it->tile, it->planner->blocking, turned ? m : n, turned ? n : m, n) <=
           it->planner->problem->budget;
}

static int64_t longest_side(Rectangle rectangle, int64_t limit)
{
    return largest_passing(min(limit, rectangle.planner->problem->budget), side_fits, &rectangle);
}

typedef struct {
    const Planner *planner;
    const Block *tile;
    RectangleNests *nests;
    int64_t along_n, along_m;
    Wide moved;
} RectangleSearch;

/* Tries the longest tile along N, for that side along M. */
static void try_breadth(RectangleSearch *search, int64_t along_m)
{
    const Planner *planner = search->planner;
    const Problem *problem = planner->problem;
    along_m = min(max(along_m, 1), min(max(problem->m, 1), problem->budget));
    int64_t along_n =
        longest_side((Rectangle){planner, search->tile, 0, along_m}, max(problem->n, 1));
    if (along_n == 0)
        return;
    StepPool pool = {0};
    const Step *nests = search->nests(&pool, (Tiling){.size = along_n}, (Tiling){.size = along_m});
    Wide moved = cost_moved(step_cost(nests, scope_of(problem), problem, planner->blocking, NULL));
    pool_free(&pool);
    if (search->along_n == 0 || moved < search->moved)
        *search = (RectangleSearch){planner, search->tile, search->nests, along_n, along_m, moved};
}

/* A row or column is loaded a whole number of times, so the best tile is near a square, and cuts
 * one of the sizes into even parts. */
const Step *rectangles_cheapest(Planner *planner, const Block *tile, RectangleNests *nests)
{
    enum { REACH = 3 };
    const Problem *problem = planner->problem;
    const int64_t n = max(problem->n, 1), m = max(problem->m, 1), fixed = problem->overrides.block;
    if (fixed)
        return nests(planner->pool, (Tiling){.size = min(fixed, n)},
                     (Tiling){.size = min(fixed, m)});
    const int64_t side = max(longest_side((Rectangle){planner, tile, 0, 0}, max(n, m)), 1);
    RectangleSearch search = {.planner = planner, .tile = tile, .nests = nests};
    for (int64_t step = -REACH; step <= REACH; step++) {
        try_breadth(&search, ceil_div(m, max(ceil_div(m, side) + step, 1)));
        try_breadth(&search, side + step);
        int64_t along_n = ceil_div(n, max(ceil_div(n, side) + step, 1));
        try_breadth(&search, longest_side((Rectangle){planner, tile, along_n, 0}, m));
    }
    return nests(planner->pool, (Tiling){.size = max(search.along_n, 1)},
                 (Tiling){.size = max(search.along_m, 1)});
}

const Step *rectangles_of_b(StepPool *pool, const Block *tile, Tiling along_n, Tiling along_m,
                            Extent terms)
{
    return step_nest(pool, RANGE_ROWS, ALL(M), along_m,
                     step_nest(pool, RANGE_COLUMNS, ALL(N), along_n,
                               step_tile(pool, tile, ALL(ROWS), ALL(COLUMNS), terms)));
}

/* A block off the diagonal holds two strips. */
int64_t rectangles_mirrored_rows(const Problem *problem, const Blocking *blocking)
{
    if (problem->m == 0 || problem->m > problem->budget)
        return 0;
    if (blocking_mirrored_words(blocking, problem->n, problem->m) <= problem->budget)
        return problem->n;
    const int64_t none = blocking_mirrored_words(blocking, 0, problem->m);
    return max(problem->budget - none, 0) /
           (blocking_mirrored_words(blocking, 2, problem->m) - none);
}
