/* Béreux's baselines: one square tile of the result is resident, and columns stream past it. They
 * are the nests alone, with no design: OOC_SYRK, and OOC_CHOL as a single left-looking stage. */
#include "base/memory.h"
#include "plan/planner.h"

static void set_tile(const Problem *problem, Layout *layout)
{
    if (problem->overrides.block) {
        layout->tile = min(problem->overrides.block, max(problem->n, 1));
        layout->whole = layout->tile;
    }
}

static void propose(Search *search)
{
    search_offer(search, (Design){.kind = DESIGN_NONE}, 0);
}

static void split(Planner *planner, Widths *widths)
{
    APPEND(widths->width, widths->count, planner->problem->n);
}

const Strategy square_syrk = {.name = "square",
                              .kernel = KERNEL_SYRK,
                              .takes = TAKES_BLOCK,
                              .adjust = set_tile,
                              .propose = propose};

const Strategy square_cholesky = {.name = "square",
                                  .kernel = KERNEL_CHOLESKY,
                                  .takes = TAKES_BLOCK,
                                  .adjust = set_tile,
                                  .split = split};
