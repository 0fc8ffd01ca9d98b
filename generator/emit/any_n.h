/* The public file of a kernel for -n any, which passes each call to one of its two parts. */
#ifndef EMIT_ANY_N_H
#define EMIT_ANY_N_H

#include "emit/template.h"
#include "plan/plan.h"

void bind_choice_by_size(Bindings *bindings, const Plan *plan, const char *name);

/* For a part that no N needs. */
void bind_unused_part(Bindings *bindings, const Plan *plan, const char *name);

#endif
