/* `trigen search`: looks for a design that loads fewer words than a plan's own. */
#ifndef SEARCH_DESIGN_SEARCH_H
#define SEARCH_DESIGN_SEARCH_H

#include "plan/plan.h"

/* The plan must be one update. Gives false if it finds nothing better for the plan's blocking, and
 * otherwise a list for the caller to free. Progress goes to stderr. */
bool design_search(const Plan *plan, double seconds, uint64_t seed, BlockList *best);

/* Whether a covering has enough blocks for the plan's triangle. */
bool design_search_reaches(const Plan *plan);

#endif
