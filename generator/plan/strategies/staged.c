/* LBC with the widths of its stages chosen by dynamic programming, and the best of all strategies
 * for each trailing update. A wide stage spends more on its square tiles, and a narrow one on
 * reading and writing the trailing triangle. The last stage has only square tiles.
 *
 * A cut is the number of rows after a stage. */
#include "base/memory.h"
#include "plan/cuts.h"
#include "plan/strategies/strategies.h"

#include <stdlib.h>

/* Planning an update for a cut is what takes time, so a pass adds about this many. */
enum { CUTS_A_PASS = 600, PASSES = 3, MOST_NEIGHBOURS = 16 };

/* Whole tiles, or whole fractions of one, leave the least ragged. */
static int64_t grid_spacing(int64_t n, int64_t tile)
{
    int64_t spacing = ceil_div(n, CUTS_A_PASS);
    if (spacing >= tile)
        return round_up(spacing, tile);
    return tile / (tile / spacing);
}

static Cuts grid(int64_t n, int64_t tile, int64_t spacing)
{
    Cuts cuts = {0};
    int64_t parts = max(tile / spacing, 1), whole = max(tile, spacing);
    for (int64_t i = 0; i * whole / parts < n; i++)
        cuts_add(&cuts, i * whole / parts);
    cuts_add(&cuts, n);
    return cuts;
}

#define NO_LIMIT ((Wide)1 << 126)

static Wide stage_cost(const Staging *staging, const Cuts *cuts, size_t from, size_t to,
                       Wide enough)
{
    return staging->cost(staging->planner, cuts->at[from] - cuts->at[to], cuts->at[to], enough);
}

/* The cheapest way down from n to 0. Takes `cuts`. */
static Cuts choose(const Staging *staging, Cuts cuts)
{
    Wide *moved = allocate(cuts.count, sizeof *moved);
    size_t *below = allocate(cuts.count, sizeof *below);
    for (size_t i = 1; i < cuts.count; i++) {
        /* The last cut's choice is a good first guess, which spares costing most others. */
        size_t guess = below[i] = below[i - 1];
        moved[i] = moved[guess] + stage_cost(staging, &cuts, i, guess, NO_LIMIT);
        for (size_t j = 0; j < i; j++) {
            Wide total = moved[j] + stage_cost(staging, &cuts, i, j, moved[i] - moved[j] + 1);
            if (total < moved[i] || (total == moved[i] && j < below[i])) {
                moved[i] = total;
                below[i] = j;
            }
        }
    }
    Cuts chosen = {0};
    cuts_retrace(&cuts, below, 0, cuts.count - 1, &chosen);
    free(moved);
    free(below);
    free(cuts.at);
    return chosen;
}

static void split(Staging *staging)
{
    int64_t n = staging->problem->n, tile = staging->blocking->tile,
            spacing = grid_spacing(n, tile);
    Cuts chosen = choose(staging, grid(n, tile, spacing));
    for (int pass = 1; pass < PASSES && spacing > 1; pass++) {
        int64_t reach = min(CUTS_A_PASS / 2 / (int64_t)chosen.count, MOST_NEIGHBOURS);
        spacing = ceil_div(spacing, reach + 1);
        spacing -= spacing > tile ? spacing % tile : 0;
        Cuts nearby = cuts_near(&chosen, reach, spacing);
        free(chosen.at);
        chosen = choose(staging, nearby);
    }
    for (size_t i = chosen.count - 1; i > 0; i--)
        APPEND(staging->width, staging->count, chosen.at[i] - chosen.at[i - 1]);
    free(chosen.at);
}

const Strategy staged = {.name = "staged", .split = split};
