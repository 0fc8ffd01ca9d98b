/* Béreux's baselines: one square tile of the result is resident, and its terms stream past it. They
 * are the nests alone, with no design and no stages. */
#include "base/memory.h"
#include "plan/strategies/strategies.h"

static void set_tile(const Problem *problem, Blocking *blocking)
{
    if (problem->overrides.block) {
        blocking->tile = min(problem->overrides.block, max(problem->n, 1));
        blocking->whole = blocking->tile;
    }
}

static void propose(Search *search)
{
    search_offer(search, (Design){.kind = DESIGN_NONE}, 0);
}

static void split(Staging *staging)
{
    APPEND(staging->width, staging->count, staging->problem->n);
}

const Strategy square_update = {
    .name = "square", .takes = TAKES_BLOCK, .adjust = set_tile, .propose = propose};

const Strategy one_stage = {
    .name = "square", .takes = TAKES_BLOCK, .adjust = set_tile, .split = split};

const Strategy square_tiles = {
    .name = "square", .takes = TAKES_BLOCK, .implied = true, .adjust = set_tile};
