/* Turns a nest into C loops, with isl's AST builder. */
#ifndef EMIT_LOOPS_H
#define EMIT_LOOPS_H

#include "emit/template.h"
#include "plan/uses.h"

/* Binds `key` to the body of the nest's function, and as flags the functions that it calls. */
bool bind_nest(Bindings *bindings, const char *key, const Uses *uses, Error *error);

#endif
