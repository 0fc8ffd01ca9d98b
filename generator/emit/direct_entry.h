/* How the public functions reach the direct method. `compute` runs it on arrays. The function on
 * stores makes those resident first, and the one on arrays may take a short cut to it. */
#ifndef EMIT_DIRECT_ENTRY_H
#define EMIT_DIRECT_ENTRY_H

#include "emit/template.h"
#include "plan/plan.h"

void bind_direct_entry(Bindings *bindings, const Plan *plan, const char *prefix);

#endif
