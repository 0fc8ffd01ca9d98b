#include "plan/describe.h"
#include "plan/ranks/distribution.h"
#include "plan/ranks/nearby.h"
#include "report/report.h"

#include <stdio.h>

enum { MOST_RANKS_LISTED = 32 };

static void print_rank(const char *label, const RankCost *cost, const RankCost *total)
{
    printf("%-6s %6.2f%% %17s %17s %17s %15s\n", label,
           total->multiply_adds ? 100 * (double)cost->multiply_adds / (double)total->multiply_adds
                                : 0,
           digits((int64_t)cost->sent).text, digits((int64_t)cost->received).text,
           digits((int64_t)(cost->loads + cost->stores)).text, digits(cost->peak).text);
}

static Wide extreme(Wide a, Wide b, bool most)
{
    return (a > b) == most ? a : b;
}

/* Prints the least or the most of each column, which may come from different ranks. */
static void print_extreme(const Distribution *distribution, bool most)
{
    RankCost found = *distribution->share;
    found.loads += found.stores;
    found.stores = 0;
    for (const RankCost *it = distribution->share;
         it < distribution->share + distribution->pattern.ranks; it++) {
        found.multiply_adds = extreme(found.multiply_adds, it->multiply_adds, most);
        found.sent = extreme(found.sent, it->sent, most);
        found.received = extreme(found.received, it->received, most);
        found.loads = extreme(found.loads, it->loads + it->stores, most);
        found.peak = (int64_t)extreme(found.peak, it->peak, most);
    }
    print_rank(most ? "most" : "least", &found, &distribution->total);
}

static void print_better(const Plan *plan)
{
    const Standing own = standing_of(plan);
    Standing better[MOST_NEARBY];
    for (int i = 0, count = nearby_better(plan, better); i < count; i++)
        printf("%s--ranks %" PRId64 " sends %.2f × as much, and its busiest has %.2f × the work\n",
               i ? "             " : "\nnearby       ", better[i].ranks,
               better[i].words / own.words, own.speed / better[i].speed);
}

void report_ranks(const Plan *plan)
{
    const Distribution *distribution = plan->distribution;
    const int64_t ranks = distribution->pattern.ranks;
    printf("\n%-6s %7s %17s %17s %17s %15s\n", "rank", "work", "sent", "received", "loaded, stored",
           "peak");
    for (int64_t rank = 0; rank < ranks && ranks <= MOST_RANKS_LISTED; rank++)
        print_rank(digits(rank).text, &distribution->share[rank], &distribution->total);
    if (ranks > MOST_RANKS_LISTED) {
        print_extreme(distribution, false);
        print_extreme(distribution, true);
        puts("--json lists every rank");
    }
    print_better(plan);
}
