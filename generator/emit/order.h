/* What the templates of a kernel in the user's own order need. */
#ifndef EMIT_ORDER_H
#define EMIT_ORDER_H

#include "emit/template.h"
#include "problem/problem.h"

/* Reads the order at `path`, proves it, and binds its loops and the function around them. */
bool bind_order(Bindings *bindings, const Problem *problem, const char *path, const char *name,
                bool standalone, Error *error);

#endif
