#include "plan/search.h"

#include "plan/planner.h"

#include <math.h>

Search search_start(Planner *planner, int64_t rows)
{
    const Problem *problem = planner->problem;
    return (Search){.rows = rows,
                    .budget = problem->budget,
                    .problem = problem,
                    .layout = planner->layout,
                    .is_top = problem->kernel == KERNEL_SYRK && rows == problem->n,
                    .planner = planner};
}

void search_consult(Search *search, const Strategy *strategy)
{
    search->speaker = strategy;
    strategy->propose(search);
}

void search_decline(Search *search, const char *format, ...)
{
    text_free(&search->reason);
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&search->reason, format, arguments);
    va_end(arguments);
}

/* No schedule streams fewer, by the paper's bound. It spares planning the zones of a loser. */
static int64_t least_streamed(const Search *search, const Zones *zones, int sizes)
{
    int64_t least = 0;
    for (int i = 0; i < sizes; i++) {
        int64_t rows = zones[i].rows;
        double bound = (double)(rows * (rows - 1)) / sqrt(2 * (double)search->budget);
        least += zones[i].count * max(rows, (int64_t)(bound * (1 - 1e-9)));
    }
    return least;
}

static bool beats_best(const Search *search, int64_t streamed, int64_t peak)
{
    if (!search->found)
        return true;
    bool fits = peak <= search->budget, best_fits = search->best.peak <= search->budget;
    return fits == best_fits ? streamed < search->best.streamed : fits;
}

bool search_could_win(const Search *search, int64_t streamed)
{
    return beats_best(search, streamed, 0);
}

void search_offer(Search *search, Design design, int64_t head)
{
    Streaming blocks = design_cost(&design, head, search->layout);
    Streaming strip = nest_strip_cost(search->layout, head, search->rows);
    if (blocks.peak > search->budget && !problem_has_overrides(search->problem))
        return;
    Update update = {.rows = search->rows,
                     .head = head,
                     .design = design,
                     .strategy = search->speaker->name,
                     .streamed = blocks.streamed + strip.streamed,
                     .peak = max(blocks.peak, strip.peak)};
    Zones zones[MOST_ZONE_SIZES];
    int sizes = update_zones(&update, zones);
    if (!beats_best(search, update.streamed + least_streamed(search, zones, sizes), update.peak))
        return;
    for (int i = 0; i < sizes; i++) {
        Update zone = planner_update(search->planner, zones[i].rows);
        update.streamed += zones[i].count * zone.streamed;
        update.peak = max(update.peak, zone.peak);
    }
    if (beats_best(search, update.streamed, update.peak)) {
        search->best = update;
        search->found = true;
    }
}

typedef struct {
    const Search *search;
    int64_t k;
} Block;

static bool block_fits(const void *context, int64_t rows)
{
    const Block *block = context;
    return layout_groups_words(block->search->layout, rows, block->k, 0) <= block->search->budget;
}

int64_t search_most_rows(const Search *search, int64_t k)
{
    /* Two groups hold the most rows: a square tile. */
    int64_t limit = 2 * (int64_t)sqrt((double)search->budget) + 2;
    return largest_passing(limit, block_fits, &(Block){search, k});
}
