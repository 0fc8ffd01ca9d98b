/* Writes the register blocks of METHOD_DOTS, whose sums are vectors along the rows of A. */
#ifndef EMIT_DOTS_H
#define EMIT_DOTS_H

#include "emit/template.h"
#include "problem/problem.h"

void bind_dots(Bindings *bindings, const Problem *problem);

#endif
