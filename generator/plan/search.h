/* The search for one update: strategies offer designs, and it keeps the cheapest that fits. */
#ifndef PLAN_SEARCH_H
#define PLAN_SEARCH_H

#include "plan/update.h"

typedef struct Planner Planner;
typedef struct Strategy Strategy;

typedef struct {
    /* For strategies to read. */
    int64_t rows, budget;
    const Problem *problem;
    const Layout *layout;
    bool is_top; /* the whole of a SYRK, where the user's overrides apply */

    Planner *planner;
    const Strategy *speaker;
    bool found;
    Update best;
    Text reason;
} Search;

Search search_start(Planner *planner, int64_t rows);
void search_consult(Search *search, const Strategy *strategy);

/* Offers `design` on the first `head` rows. Its zones and strip are planned and costed here. One
 * that does not fit is taken only if the user asked for it, and then the verifier refuses it. */
void search_offer(Search *search, Design design, int64_t head);

/* False if a candidate that streams this many words for each column could not be chosen. */
bool search_could_win(const Search *search, int64_t streamed);

/* Says why the strategy has nothing to offer. */
PRINTF_LIKE(2) void search_decline(Search *search, const char *format, ...);

/* The most rows that a block of k groups can have within the budget. */
int64_t search_most_rows(const Search *search, int64_t k);

#endif
