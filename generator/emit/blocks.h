/* A C function for each kind of block that a plan uses, and the flags for what those need. */
#ifndef EMIT_BLOCKS_H
#define EMIT_BLOCKS_H

#include "emit/template.h"
#include "emit/usage.h"

/* Any unrolled blocks must be bound first. */
void bind_blocks(Bindings *bindings, const Plan *plan, const PlanUsage *usage);

/* Whether the columns of the plan's blocks, and not their rows, are contiguous in the result. */
bool blocks_are_by_columns(const Plan *plan, const PlanUsage *usage);

#endif
