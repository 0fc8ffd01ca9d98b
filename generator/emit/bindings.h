/* Everything that the templates may ask of a plan, besides its interface. */
#ifndef EMIT_BINDINGS_H
#define EMIT_BINDINGS_H

#include "emit/template.h"
#include "plan/plan.h"

bool bind_plan(Bindings *bindings, const Plan *plan, Error *error);

void bind_solver(Bindings *bindings, const Plan *plan);

#endif
