/* Writes the micro-kernels of a packed blocking, one for each width of register tile. */
#ifndef EMIT_MICRO_KERNELS_H
#define EMIT_MICRO_KERNELS_H

#include "emit/template.h"
#include "plan/blocking.h"

void bind_micro_kernels(Bindings *bindings, const Problem *problem, const Blocking *blocking);

#endif
