/* What a kernel's header says: its names, signatures and constants. */
#ifndef EMIT_INTERFACE_H
#define EMIT_INTERFACE_H

#include "emit/template.h"
#include "plan/plan.h"

/* Of several plans, each constant is the largest. The key `name` is bound to NAME_MARK. */
void bind_interface(Bindings *bindings, const Plan *const *plan, size_t count, const char *name,
                    bool standalone);

/* The parts of that which need no plan. */
void bind_names(Bindings *bindings, const char *name);
void bind_shape(Bindings *bindings, const Problem *problem);

/* The name of one target's kernel among several. The caller frees it. */
char *variant_name(const char *name, const Plan *plan);

#endif
