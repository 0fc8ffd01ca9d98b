/* Evaluates a kernel's equation in double precision, by plain loops. */
#ifndef EMITTED_EQUATION_H
#define EMITTED_EQUATION_H

#include "emitted/array.h"

/* What the names in the equation stand for. */
typedef struct {
    const Problem *problem;
    const OperandArray *operand; /* all of them, as they were before the call */
    const OperandArray *result;
} EquationValues;

/* The term whose only factor has that name, or null. */
const EquationTerm *equation_lone_term(const Kernel *kernel, const char *name);

/* Fills the last operand so that the equation holds. It must be a lone term, and every other term
 * must have a factor. This takes as many operations as the kernel does. */
void equation_define_last_operand(const EquationValues *values);

/* Applies the equation to random vectors, and rejects the kernel if any element of the sum is
 * further from zero than `tolerance` times the vectors' largest. This passes over each factor once.
 */
void equation_check(const EquationValues *values, double tolerance);

#endif
