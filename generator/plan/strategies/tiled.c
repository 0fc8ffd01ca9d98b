/* TBS on groups of rows. A block of k groups is worth √(k/(k-1)) less than a full triangle, but
 * needs only c ≥ k - 1 groups to a zone, so a small k applies at ordinary sizes. Every k is tried,
 * with the least c whose blocks fit. Groups may differ by a row, so no strip need be left. */
#include "plan/designs/transversal.h"
#include "plan/strategies/strategies.h"

/* Without a row in its last zone, the design is really one with a smaller k. */
static void offer(Search *search, int64_t k, int64_t c, int64_t head)
{
    if (c > 0 && head > (k - 1) * c && head <= search->rows &&
        search_could_win(search, (c + 1) * head, head))
        search_offer(search, transversal_design(k, c), head);
}

static void propose_free(Search *search, int64_t k)
{
    int64_t most = max(search_most_rows(search, k), k);
    int64_t least_c = ceil_div(search->rows, most);
    offer(search, k, transversal_above(transversal_exists, k, least_c), search->rows);
    /* Across a wide gap between usable values of c, a strip may cost less. */
    int64_t smaller_c = transversal_below(transversal_exists, k, least_c - 1);
    offer(search, k, smaller_c, smaller_c * most);
}

static void propose_fixed(Search *search, int64_t k, const Overrides *fixed)
{
    int64_t b = fixed->block;
    int64_t c =
        fixed->c ? fixed->c : transversal_below(transversal_exists, k, search->rows / (k * b));
    if (fixed->k || transversal_exists(k, c))
        offer(search, k, c, b ? (int64_t)min(k * c, search->rows + 1) * b : search->rows);
}

static bool pairs_fit(const void *context, int64_t k)
{
    const Search *search = context;
    return blocking_groups_words(search->blocking, k, k, 0) <= search->budget &&
           k * (k - 1) <= search->rows;
}

static void propose(Search *search)
{
    Overrides fixed = search->is_top ? search->problem->overrides : (Overrides){0};
    int64_t highest = fixed.k ? fixed.k : largest_passing(search->rows, pairs_fit, search);
    search_decline(search, "%" PRId64 " rows are too few for k·c groups with c ≥ k - 1",
                   search->rows);
    for (int64_t k = highest; k >= max(fixed.k, 2); k--) {
        if (fixed.c || fixed.block)
            propose_fixed(search, k, &fixed);
        else
            propose_free(search, k);
    }
}

const Strategy tiled = {
    .name = "tiled", .takes = TAKES_K | TAKES_C | TAKES_BLOCK, .implied = true, .propose = propose};
