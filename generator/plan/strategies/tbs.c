/* TBS as published by Beaumont, Eyraud-Dubois, Vérité and Langou (SPAA 2022). Every group is one
 * row, k is as large as the budget allows, and c is the largest that is at most N/k and coprime
 * with q, the product of the primes up to k - 2. It applies when c ≥ k - 1, so from N ≈ 2S. */
#include "plan/designs/transversal.h"
#include "plan/strategies/strategies.h"

static bool triangle_fits(const void *context, int64_t k)
{
    const Search *search = context;
    return blocking_groups_words(search->blocking, k, k, 0) <= search->budget;
}

static void propose(Search *search)
{
    const Overrides *overrides = &search->problem->overrides;
    int64_t k = overrides->k ? overrides->k : largest_passing(LARGEST_N, triangle_fits, search);
    if (k < 2) {
        search_decline(search, "the budget holds no triangle block");
        return;
    }
    int64_t c = search->rows / k;
    if (search->is_top && overrides->c)
        c = overrides->c;
    else
        c = transversal_below(cyclic_exists, k, c);
    if (c == 0)
        search_decline(search,
                       "k = %" PRId64 " needs a c of at least %" PRId64 " that is coprime with q, "
                       "but %" PRId64 " rows allow at most c = %" PRId64,
                       k, k - 1, search->rows, search->rows / k);
    else if (k * c > search->rows)
        search_decline(search, "k = %" PRId64 " and c = %" PRId64 " need %" PRId64 " rows", k, c,
                       k * c);
    else
        search_offer(search, cyclic_design(k, c), k * c);
}

const Strategy tbs = {
    .name = "tbs", .takes = TAKES_K | TAKES_C, .published = true, .propose = propose};
