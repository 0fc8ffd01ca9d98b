#include "plan/search.h"

#include "base/integer.h"

#include <math.h>

void search_decline(Search *search, const char *format, ...)
{
    text_free(&search->reason);
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&search->reason, format, arguments);
    va_end(arguments);
}

/* No schedule loads fewer rows for a zone, by the paper's bound. */
static int64_t least_in_zones(const Search *search, const Zones *zones, int sizes)
{
    int64_t least = 0;
    for (int i = 0; i < sizes; i++) {
        int64_t rows = zones[i].rows;
        double bound = (double)(rows * (rows - 1)) / sqrt(2 * (double)search->budget);
        least += zones[i].count * max(rows, (int64_t)(bound * (1 - 1e-9)));
    }
    return least;
}

/* The tiles between a strip and the head load this many rows. */
static int64_t least_in_strip(const Search *search, int64_t head)
{
    int64_t strip = search->rows - head, tile = search->blocking->tile;
    return ceil_div(strip, tile) * head + strip * ceil_div(head, tile);
}

static bool beats_best(const Search *search, Streaming cost)
{
    if (!search->found)
        return true;
    bool fits = cost.peak <= search->budget, best_fits = search->best.cost.peak <= search->budget;
    return fits == best_fits ? cost.streamed < search->best.cost.streamed : fits;
}

bool search_could_win(const Search *search, int64_t loaded_rows, int64_t head)
{
    int64_t rows = loaded_rows + least_in_strip(search, head);
    return beats_best(search, (Streaming){blocking_streamed(search->blocking, rows, 0), 0});
}

static void add_cost(Streaming *total, Streaming part, int64_t count)
{
    *total = (Streaming){total->streamed + count * part.streamed, max(total->peak, part.peak)};
}

/* Bounds spare planning the zones of a loser, and walking its strip. */
void search_offer(Search *search, Design design, int64_t head)
{
    Update update = {search->rows, head, design, .strategy = search->strategy};
    update.cost = update_design_cost(&update, search->blocking);
    if (update.cost.peak > search->budget && !problem_has_overrides(search->problem))
        return;
    Zones zones[MOST_ZONE_SIZES];
    int sizes = update_zones(&update, zones);
    int64_t least = least_in_zones(search, zones, sizes) + least_in_strip(search, head);
    if (!beats_best(search, (Streaming){update.cost.streamed +
                                            blocking_streamed(search->blocking, least, 0),
                                        update.cost.peak}))
        return;
    if (head < search->rows)
        add_cost(&update.cost, search->strip_cost(search->planner, head, search->rows), 1);
    for (int i = 0; i < sizes; i++)
        add_cost(&update.cost, search->zone_cost(search->planner, zones[i].rows), zones[i].count);
    if (beats_best(search, update.cost)) {
        search->best = update;
        search->found = true;
    }
}

typedef struct {
    const Search *search;
    int64_t k;
} GroupCount;

static bool block_fits(const void *context, int64_t rows)
{
    const GroupCount *block = context;
    return blocking_groups_words(block->search->blocking, rows, block->k, 0) <=
           block->search->budget;
}

int64_t search_most_rows(const Search *search, int64_t k)
{
    /* Two groups hold the most rows: a square tile. */
    int64_t limit = 2 * (int64_t)sqrt((double)search->budget) + 2;
    int64_t *known = k < KNOWN_K ? &search->most_rows[k] : &(int64_t){0};
    if (*known == 0)
        *known = 1 + largest_passing(limit, block_fits, &(GroupCount){search, k});
    return *known - 1;
}
