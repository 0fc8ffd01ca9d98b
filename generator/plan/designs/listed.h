/* A design that the user lists, block by block. */
#ifndef PLAN_DESIGNS_LISTED_H
#define PLAN_DESIGNS_LISTED_H

#include "plan/design.h"
#include "plan/step.h"

/* The pool keeps its table. */
Design listed_design(const BlockList *list, StepPool *pool);

size_t listed_table_length(const Design *design);
Streaming listed_cost(const Design *design, int64_t rows, const Blocking *blocking);

#endif
