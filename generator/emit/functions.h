/* The kernel's public functions: their declarations, and the bodies that check their arguments. */
#ifndef EMIT_FUNCTIONS_H
#define EMIT_FUNCTIONS_H

#include "emit/template.h"
#include "plan/usage.h"

/* The header's declarations, and the first lines of the definitions. The flag `mpi` must be bound.
 */
void bind_signatures(Bindings *bindings, const Plan *plan);

/* `prefix` starts the names of the header's macros. The flags `empty` and `loaded` must be bound.
 */
void bind_function_bodies(Bindings *bindings, const Plan *plan, const PlanUsage *usage,
                          const char *prefix);

/* The part of that which only calls the functions on arrays and on stores. */
void bind_wrappers(Bindings *bindings, const Plan *plan);

/* A size, and the length of an operand's lines as they are stored, where the function's parameters
 * are in scope. The caller frees the text. */
char *size_code(const Problem *problem, Size size, const char *prefix);
char *line_length_code(const Problem *problem, int operand, const char *prefix);

#endif
