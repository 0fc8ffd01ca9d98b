/* The search for one update: strategies offer designs, and it keeps the cheapest that fits. */
#ifndef PLAN_SEARCH_H
#define PLAN_SEARCH_H

#include "plan/designs/catalogue.h"
#include "plan/designs/singer.h"
#include "plan/step.h"
#include "plan/update.h"

typedef struct Search Search;

enum { KNOWN_K = 4096 };

struct Search {
    /* For strategies to read. */
    int64_t rows, budget;
    const Problem *problem;
    const Blocking *blocking;
    bool is_top; /* the update is the whole kernel, so the user's overrides apply */
    Planes *planes;
    Catalogue *catalogue;
    StepPool *pool;
    int64_t *most_rows; /* what search_most_rows has found for each k below KNOWN_K, plus 1 */

    /* The planner costs what a design leaves over. */
    Planner *planner;
    Streaming (*zone_cost)(Planner *planner, int64_t rows);
    Streaming (*strip_cost)(Planner *planner, int64_t head, int64_t rows);

    const char *strategy; /* the name of the one that is making offers */
    bool found;
    Update best;
    Text reason;
};

/* Offers `design` on the first `head` rows. Its zones and strip are planned and costed here. One
 * that does not fit is taken only if the user asked for it, and then the verifier refuses it. */
void search_offer(Search *search, Design design, int64_t head);

/* False if a candidate could not be chosen whose design loads so many rows of the first `head`. */
bool search_could_win(const Search *search, int64_t loaded_rows, int64_t head);

/* Says why the strategy has nothing to offer. */
PRINTF_LIKE(2) void search_decline(Search *search, const char *format, ...);

/* The most rows that a block of k groups can have within the budget. */
int64_t search_most_rows(const Search *search, int64_t k);

#endif
