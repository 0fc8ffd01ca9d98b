/* The words that steps move and hold. Only a block has a cost of its own: the rest is a walk. */
#ifndef PLAN_COST_H
#define PLAN_COST_H

#include "base/integer.h"
#include "plan/walk.h"

typedef struct {
    Wide loads, stores;
    Wide streamed; /* those of the loads that are not of a resident block */
    int64_t peak;
} Cost;

static inline Wide cost_moved(Cost cost)
{
    return cost.loads + cost.stores;
}

/* Adds `weight` times `part`. */
void cost_add(Cost *total, Cost part, Weight weight);

/* The workspace that a block of that kind takes. Only a mirrored one holds words for its terms. */
int64_t block_words(const Block *block, const Blocking *blocking, int64_t rows, int64_t columns,
                    int64_t terms);

/* Of one block that multiplies panels, but for its peak. */
Cost product_cost(const Block *block, const Problem *problem, const Blocking *blocking, Span rows,
                  Span columns, Span terms);

/* Of a STEP_BLOCK, or of a STEP_DESIGN with all that lies under it; and zero for other steps. */
Cost visit_cost(const Visit *visit, const Problem *problem, const Blocking *blocking);

/* Of a whole subtree. `updates` is a walk that can find them, or null if there is no design. */
Cost step_cost(const Step *step, Scope scope, const Problem *problem, const Blocking *blocking,
               const Walk *updates);

/* What the strip of a STEP_DESIGN streams for each term, in an update of `rows` rows. */
Streaming design_strip_cost(const Step *design, const Problem *problem, const Blocking *blocking,
                            int64_t head, int64_t rows);

/* Those that it has at these rows and terms. */
Wide view_words(View view, Span rows, Span terms);

#endif
