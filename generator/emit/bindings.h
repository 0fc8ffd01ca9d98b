/* Everything that the templates may ask of a plan, besides its interface. */
#ifndef EMIT_BINDINGS_H
#define EMIT_BINDINGS_H

#include "emit/template.h"
#include "plan/plan.h"

/* The interface must be bound first, with the same name. */
void bind_plan(Bindings *bindings, const Plan *plan, const char *name);

/* The part of that which opens the file. */
void bind_summary(Bindings *bindings, const Plan *plan);

#endif
