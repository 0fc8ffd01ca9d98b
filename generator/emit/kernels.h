/* Writes the micro-kernels of a packed layout, one for each width of register tile. */
#ifndef EMIT_KERNELS_H
#define EMIT_KERNELS_H

#include "emit/template.h"
#include "plan/layout.h"

void bind_micro_kernels(Bindings *bindings, const Problem *problem, const Layout *layout);

#endif
