/* A design that the user lists, block by block. */
#ifndef PLAN_DESIGNS_LISTED_H
#define PLAN_DESIGNS_LISTED_H

#include "plan/design.h"

Design listed_design(const BlockList *list);
int64_t listed_block(const Design *design, int64_t block, Member *member);
Streaming listed_cost(const Design *design, int64_t rows, const Layout *layout);

#endif
