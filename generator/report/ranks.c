#include "plan/describe.h"
#include "plan/nearby.h"
#include "plan/sharing.h"
#include "report/report.h"

#include <stdio.h>

enum { MOST_RANKS_LISTED = 32 };

static void print_share(const char *label, const Share *share, const Share *total)
{
    printf("%-6s %6.2f%% %17s %17s %17s %15s\n", label,
           total->multiply_adds ? 100 * (double)share->multiply_adds / (double)total->multiply_adds
                                : 0,
           digits((int64_t)share->sent).text, digits((int64_t)share->received).text,
           digits((int64_t)(share->loads + share->stores)).text, digits(share->peak).text);
}

static Wide extreme(Wide a, Wide b, bool most)
{
    return (a > b) == most ? a : b;
}

/* Of each column on its own. */
static void print_extreme(const Sharing *sharing, bool most)
{
    Share found = *sharing->share;
    found.loads += found.stores;
    found.stores = 0;
    for (const Share *it = sharing->share; it < sharing->share + sharing->pattern.ranks; it++) {
        found.multiply_adds = extreme(found.multiply_adds, it->multiply_adds, most);
        found.sent = extreme(found.sent, it->sent, most);
        found.received = extreme(found.received, it->received, most);
        found.loads = extreme(found.loads, it->loads + it->stores, most);
        found.peak = (int64_t)extreme(found.peak, it->peak, most);
    }
    print_share(most ? "most" : "least", &found, &sharing->total);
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
    const Sharing *sharing = plan->sharing;
    const int64_t ranks = sharing->pattern.ranks;
    printf("\n%-6s %7s %17s %17s %17s %15s\n", "rank", "work", "sent", "received", "loaded, stored",
           "peak");
    for (int64_t rank = 0; rank < ranks && ranks <= MOST_RANKS_LISTED; rank++)
        print_share(digits(rank).text, &sharing->share[rank], &sharing->total);
    if (ranks > MOST_RANKS_LISTED) {
        print_extreme(sharing, false);
        print_extreme(sharing, true);
        puts("--json lists every rank");
    }
    print_better(plan);
}
