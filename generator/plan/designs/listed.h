/* A design that is listed block by block. */
#ifndef PLAN_DESIGNS_LISTED_H
#define PLAN_DESIGNS_LISTED_H

#include "plan/design.h"
#include "plan/step.h"

/* The pool keeps its table. A list with sizes serves any number of rows, and not just `rows`. */
Design listed_design(const BlockList *list, int64_t rows, StepPool *pool);

size_t listed_table_length(const Design *design);
Streaming listed_cost(const Design *design, int64_t rows, const Blocking *blocking);

/* The blocks that a row lies in, on average. */
double listed_mean_loads(const Design *design);

#endif
