/* The method of multipliers. Each step pours the tiles into their cheapest blocks, raises the
 * prices of the blocks that overflow, and moves rows to the groups that cost least at those prices.
 */
#include "search/sizes.h"

#include "base/flow.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The part of a move that carries on into the next, and of a price that its multiplier takes up. */
#define MOMENTUM 0.5
#define UPTAKE 0.15

/* A tile that only one block can hold has no arcs. */
typedef struct {
    int later, earlier, block;
    size_t first_arc, arcs;
} OpenTile;

typedef struct {
    Covering *covering;
    Goal goal;
    double stiffness; /* how fast a block's price rises as it overflows */
    OpenTile *own, *shared;
    size_t owns, shareds;
    FlowArc *arc;
    size_t arcs;
    double load[MOST_COVERING_BLOCKS]; /* in memories */
    double slope[MOST_COVERING_GROUPS], velocity[MOST_COVERING_GROUPS];
} Fit;

static double area_of(const Fit *fit, const OpenTile *tile)
{
    const CoveringGroup *group = fit->covering->group;
    return (tile->later == tile->earlier ? 1 : 2) * fit->goal.capacity * group[tile->later].size *
           group[tile->earlier].size;
}

static void list_tiles(Fit *fit)
{
    const Covering *covering = fit->covering;
    fit->own = allocate((size_t)(covering->groups * (covering->groups + 1) / 2), sizeof *fit->own);
    for (int later = 0; later < covering->groups; later++) {
        for (int earlier = 0; earlier <= later; earlier++) {
            BlockSet both = covering->group[later].blocks & covering->group[earlier].blocks;
            const OpenTile tile = {later, earlier, block_set_first(both), fit->arcs,
                                   (size_t)block_set_count(both)};
            if (tile.arcs == 1) {
                fit->own[fit->owns++] = tile;
                continue;
            }
            for (; both; both &= both - 1)
                APPEND(fit->arc, fit->arcs,
                       ((FlowArc){fit->shareds, (size_t)block_set_first(both),
                                  area_of(fit, &tile) / (double)tile.arcs}));
            APPEND(fit->shared, fit->shareds, tile);
        }
    }
}

/* Adds up the loads. Shared tiles keep their old amounts until they are poured. */
static void find_loads(Fit *fit)
{
    const Covering *covering = fit->covering;
    memset(fit->load, 0, (size_t)covering->blocks * sizeof *fit->load);
    for (const OpenTile *tile = fit->own; tile < fit->own + fit->owns; tile++)
        fit->load[tile->block] += area_of(fit, tile);
    for (size_t i = 0; i < fit->arcs; i++)
        fit->load[fit->arc[i].holder] += fit->arc[i].amount;
    for (int g = 0; fit->goal.row_cost > 0 && g < covering->groups; g++)
        for (BlockSet left = covering->group[g].blocks; left; left &= left - 1)
            fit->load[block_set_first(left)] +=
                fit->goal.capacity * fit->goal.row_cost * covering->group[g].size;
}

static void pour_tiles(Fit *fit)
{
    for (size_t i = 0; i < fit->shareds; i++)
        flow_pour(fit->arc + fit->shared[i].first_arc, fit->shared[i].arcs,
                  area_of(fit, &fit->shared[i]), fit->load);
}

static void add_tile_slope(Fit *fit, const OpenTile *tile, double price)
{
    const CoveringGroup *group = fit->covering->group;
    price *= (tile->later == tile->earlier ? 1 : 2) * fit->goal.capacity;
    fit->slope[tile->later] += price * group[tile->earlier].size;
    fit->slope[tile->earlier] += price * group[tile->later].size;
}

/* What more rows would cost in each group. */
static void find_slopes(Fit *fit, const double *price)
{
    const Covering *covering = fit->covering;
    for (int g = 0; g < covering->groups; g++) {
        fit->slope[g] = block_set_count(covering->group[g].blocks);
        for (BlockSet left = covering->group[g].blocks; left && fit->goal.row_cost > 0;
             left &= left - 1)
            fit->slope[g] += fit->goal.capacity * fit->goal.row_cost * price[block_set_first(left)];
    }
    for (const OpenTile *tile = fit->own; tile < fit->own + fit->owns; tile++)
        add_tile_slope(fit, tile, price[tile->block]);
    for (size_t t = 0; t < fit->shareds; t++) {
        const FlowArc *arc = fit->arc + fit->shared[t].first_arc;
        double least = INFINITY;
        for (size_t i = 0; i < fit->shared[t].arcs; i++)
            least = price[arc[i].holder] < least ? price[arc[i].holder] : least;
        add_tile_slope(fit, &fit->shared[t], least);
    }
}

/* Moves the sizes down their slopes, with momentum, and keeps their sum at 1. That is a pouring
 * too. Returns false if they have turned back. */
static bool move_rows(Fit *fit, double step)
{
    Covering *covering = fit->covering;
    FlowArc share[MOST_COVERING_GROUPS];
    double depth[MOST_COVERING_GROUPS], agreement = 0;
    for (int g = 0; g < covering->groups; g++) {
        share[g] = (FlowArc){.holder = (size_t)g};
        depth[g] = step * fit->slope[g] - MOMENTUM * fit->velocity[g] - covering->group[g].size;
    }
    flow_pour(share, (size_t)covering->groups, 1, depth);
    for (int g = 0; g < covering->groups; g++) {
        const double moved = share[g].amount - covering->group[g].size;
        agreement += moved * fit->velocity[g];
        fit->velocity[g] = moved;
        covering->group[g].size = share[g].amount;
    }
    return agreement >= 0;
}

static void find_prices(Fit *fit, double *multiplier, double *price)
{
    const int blocks = fit->covering->blocks;
    find_loads(fit);
    for (int b = 0; b < blocks; b++)
        fit->load[b] += multiplier[b] / fit->stiffness;
    pour_tiles(fit);
    for (int b = 0; b < blocks; b++) {
        price[b] = fit->load[b] > 1 ? fit->stiffness * (fit->load[b] - 1) : 0;
        multiplier[b] += UPTAKE * (price[b] - multiplier[b]);
    }
}

static void measure(Fit *fit, int pourings)
{
    Covering *covering = fit->covering;
    find_loads(fit);
    for (int i = 0; i < pourings; i++)
        pour_tiles(fit);
    double highest = 0;
    for (int b = 0; b < covering->blocks; b++)
        highest = fmax(highest, fit->load[b]);
    covering->capacity = fit->goal.capacity / highest;
    covering->loads = 0;
    for (int g = 0; g < covering->groups; g++)
        covering->loads += covering->group[g].size * block_set_count(covering->group[g].blocks);
}

/* Prices are about 1/√capacity. The longest step is near the inverse of the greatest curvature. */
int64_t sizes_fit(Priced *priced, Goal goal, int steps)
{
    Fit fit = {&priced->covering, goal, .stiffness = 5 / sqrt(goal.capacity)};
    const double longest = 0.2 / (fit.stiffness * goal.capacity * sqrt(goal.capacity));
    double price[MOST_COVERING_BLOCKS], step = longest;
    list_tiles(&fit);
    for (int i = 0; i < steps; i++) {
        find_prices(&fit, priced->price, price);
        find_slopes(&fit, price);
        step = move_rows(&fit, step) ? fmin(1.1 * step, longest) : 0.7 * step;
    }
    measure(&fit, 1 + steps / 4);
    free(fit.own);
    free(fit.shared);
    free(fit.arc);
    return steps * (int64_t)(fit.owns + 4 * fit.arcs);
}
