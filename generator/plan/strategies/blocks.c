/* The user's own design, from --blocks, on all the rows. */
#include "plan/designs/listed.h"
#include "plan/strategies/strategies.h"

static bool check(const Problem *problem, Error *error)
{
    const BlockList *list = problem->overrides.blocks;
    if (!list)
        return fail(error, STATUS_USAGE, "--schedule blocks needs --blocks FILE");
    if (problem->ranks && block_list_has_holes(list))
        return fail(
            error, STATUS_USAGE,
            "--ranks needs a design whose blocks hold the tile of every pair of their groups");
    return list->start || list->groups <= problem->n ||
           fail(error, STATUS_USAGE,
                "--blocks has %" PRId64 " groups, and there are only %" PRId64 " rows",
                list->groups, problem->n);
}

static void propose(Search *search)
{
    if (search->problem->overrides.blocks)
        search_offer(search,
                     listed_design(search->problem->overrides.blocks, search->rows, search->pool),
                     search->rows);
}

const Strategy own_blocks = {
    .name = "blocks", .takes = TAKES_BLOCKS, .implied = true, .check = check, .propose = propose};
