/* The direct method's C: templates/direct, and the function that runs it on arrays. */
#ifndef EMIT_DIRECT_H
#define EMIT_DIRECT_H

#include "emit/template.h"
#include "plan/usage.h"

void bind_direct(Bindings *bindings, const Plan *plan, const PlanUsage *usage, const char *prefix);

/* What the method keeps on the stack, in place of its part of the workspace; or 0. */
int64_t direct_stack_bytes(const Plan *plan);

/* Whether each call finds a place for the scratch that its own sizes need. */
bool direct_finds_scratch(const Problem *problem);

/* Its multiply-adds over N²M, which is what a kernel for any N counts. */
double direct_work_per_volume(const Problem *problem);

#endif
