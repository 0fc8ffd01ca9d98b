/* The designs that the search has found for triangles of up to about a hundred memories. Their
 * groups have any sizes, and their tiles may be cut between blocks. Each serves every smaller
 * triangle too, so the first that fits is the best, but for rounding. */
#include "plan/designs/listed.h"
#include "plan/strategies/strategies.h"

/* Each design adds its list to the generated tables, which an update far smaller than the problem
 * does not repay. */
enum { LEAST_PART_OF_ROWS = 8 };

/* Whole rows make blocks uneven, so a few entries may fail. Where many do, groups are too thin. But
 * entries of few blocks lie close together, and are quick to try. */
enum { MOST_FAILURES = 24, MOST_FAILED_BLOCKS = 600 };

static void propose(Search *search)
{
    const Blocking *blocking = search->blocking;
    const int64_t rows = search->rows;
    search_decline(search, "%s",
                   blocking->on_ranks ? "ranks cannot share its blocks"
                                      : "none of its designs suits this triangle");
    if (blocking->on_ranks || rows <= blocking->whole ||
        (!search->problem->any_n && rows < search->problem->n / LEAST_PART_OF_ROWS))
        return;
    const size_t first =
        catalogue_find((double)triangle(rows) / (double)triangle(blocking->whole + 1));
    size_t blocks = 0;
    for (size_t i = first;
         i < catalogue_size() && (i < first + MOST_FAILURES || blocks < MOST_FAILED_BLOCKS); i++) {
        if (!search_could_win(search, (int64_t)(catalogue_loads(i) * (double)rows), rows))
            return;
        const Design design = catalogue_design(search->catalogue, i, search->pool);
        if (listed_cost(&design, rows, blocking).peak <= search->budget)
            search_offer(search, design, rows);
        blocks += design.list->count;
    }
}

const Strategy from_catalogue = {.name = "catalogue", .propose = propose};
