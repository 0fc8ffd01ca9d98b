/* The passes that the direct method runs a strip at a time, from the plan's blocks. */
#ifndef EMIT_DIRECT_PASSES_H
#define EMIT_DIRECT_PASSES_H

#include "emit/template.h"
#include "plan/usage.h"

void bind_direct_passes(Bindings *bindings, const Plan *plan, const PlanUsage *usage);

#endif
