/* A C function for each kind of block that a plan uses, and the flags for what those need. */
#ifndef EMIT_BLOCKS_H
#define EMIT_BLOCKS_H

#include "emit/template.h"
#include "plan/usage.h"

/* Any unrolled blocks must be bound first. */
void bind_blocks(Bindings *bindings, const Plan *plan, const PlanUsage *usage);

/* Whether the columns of the plan's blocks, and not their rows, are contiguous in the result. */
bool blocks_are_by_columns(const Plan *plan, const PlanUsage *usage);

/* Whether a line of the view's store is one term of all rows. */
bool view_is_by_columns(const Problem *problem, View view);

/* The name of its shape in the templates. */
const char *view_shape_code(View view);

#endif
