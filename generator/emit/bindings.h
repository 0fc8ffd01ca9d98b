/* Everything that the templates may ask of a plan. */
#ifndef EMIT_BINDINGS_H
#define EMIT_BINDINGS_H

#include "emit/template.h"
#include "plan/plan.h"

/* The key `name` is bound to NAME_MARK. */
bool bind_plan(Bindings *bindings, const Plan *plan, const char *name, bool standalone,
               Error *error);

#endif
