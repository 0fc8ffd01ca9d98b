/* What the generated code keeps on its stack. */
#ifndef EMIT_STACK_H
#define EMIT_STACK_H

#include "plan/plan.h"

/* The most groups in a block. */
int64_t stack_most_groups(const Plan *plan);
int64_t stack_most_holes(const Plan *plan);

/* An upper bound for an optimised build, with 32 or 64 bits, and without the user's callbacks. */
int64_t stack_bytes(const Plan *plan);

#endif
