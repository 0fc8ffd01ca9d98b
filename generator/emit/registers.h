/* The code that is unrolled, because its operands fit the registers. */
#ifndef EMIT_REGISTERS_H
#define EMIT_REGISTERS_H

#include "emit/template.h"
#include "plan/plan.h"

/* What sixteen vectors of four words hold. Where there are fewer, the compiler keeps some sums on
 * the stack, which is still far faster than a loop over single words. */
enum { MOST_UNROLLED_WORDS = 64 };

/* The shuffles that transpose a square of vectors. */
void bind_transposition(Bindings *bindings, const Blocking *blocking);

/* A function for each size of triangle block that has single rows and fits the registers. */
void bind_unrolled_blocks(Bindings *bindings, const Plan *plan);

#endif
