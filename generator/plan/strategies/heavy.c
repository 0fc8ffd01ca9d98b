/* A plane of order c that has outgrown its blocks, with one heavy line. Every other line meets that
 * one in a single point, so those points can take more rows while the rest take a few less, and no
 * block grows. The heavy line is then a smaller update. So the cost rises steadily from one plane
 * towards the next, and not in a step.
 *
 * Seen from one point of the heavy line, the apex, the plane is a transversal design: its zones are
 * the c + 1 lines through the apex. */
#include "plan/designs/transversal.h"
#include "plan/strategies/strategies.h"

typedef struct {
    const Search *search;
    int64_t c;
    int64_t light; /* the rows that a block takes from the light zones */
} HeavyPlane;

static bool group_fits(const void *context, int64_t heavy)
{
    const HeavyPlane *it = context;
    return transversal_heavy_words(it->search->blocking, it->c + 1, it->light, heavy) <=
           it->search->budget;
}

static bool apex_fits(const void *context, int64_t apex)
{
    const HeavyPlane *it = context;
    return transversal_apex_words(it->search->blocking, round_up(it->light, it->c), apex) <=
           it->search->budget;
}

static int64_t largest_part(const HeavyPlane *it, bool (*fits)(const void *, int64_t))
{
    return largest_passing(min(it->search->budget / it->light, it->search->rows), fits, it);
}

static bool holds_all_rows(const void *context, int64_t more)
{
    HeavyPlane it = *(const HeavyPlane *)context;
    it.light = it.c - 1 + more;
    const int64_t group = largest_part(&it, group_fits), apex = largest_part(&it, apex_fits);
    return group > 0 && apex > 0 && it.c * (it.light + group) + apex >= it.search->rows;
}

/* The more rows are light, the fewer are loaded again for the heavy line. */
static void propose_order(Search *search, int64_t c)
{
    HeavyPlane it = {search, c, 0};
    const int64_t most = min((search->rows - 1) / c, search_most_rows(search, c)) - (c - 1);
    const int64_t more = largest_passing(most, holds_all_rows, &it);
    if (more == 0)
        return;
    it.light = c - 1 + more;
    Design design = transversal_design(c + 1, c);
    const int64_t line = search->rows - c * it.light;
    design.apex = min(largest_part(&it, apex_fits), line - 1);
    design.heavy = line - design.apex;
    search_offer(search, design, search->rows);
}

/* Only the largest orders that have been outgrown can win. */
static void propose(Search *search)
{
    enum { ORDERS_TRIED = 2 };
    if (search->blocking->on_ranks) {
        search_decline(search, "ranks share its uneven blocks badly");
        return;
    }
    search_decline(search, "no plane on %" PRId64 " rows has blocks that fit", search->rows);
    const int64_t side = search->blocking->whole;
    int64_t c = side > 0 ? search->rows / side : 0;
    for (int tried = 0; tried < ORDERS_TRIED && c >= 2 && c < side; c--) {
        if (!transversal_exists(c + 1, c))
            continue;
        tried++;
        if (search_could_win(search, (c + 1) * search->rows, search->rows))
            propose_order(search, c);
    }
}

const Strategy heavy_line = {.name = "heavy", .propose = propose};
