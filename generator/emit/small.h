/* A plan of a few small blocks has a second method, for arrays in memory: templates/small. It runs
 * the same blocks in the same order, without the stores and their counters. */
#ifndef EMIT_SMALL_H
#define EMIT_SMALL_H

#include "emit/template.h"
#include "plan/plan.h"

/* Binds nothing unless the plan has that method. */
void bind_small(Bindings *bindings, const Plan *plan, const char *prefix);

/* What the method keeps on the stack, or 0. */
int64_t small_stack_bytes(const Plan *plan);

#endif
