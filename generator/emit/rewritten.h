/* A kernel as text for a user's own file of C or C++, in place of loop nests. It needs no header,
 * and follows C's rules for NaN rather than those of BLAS. */
#ifndef EMIT_REWRITTEN_H
#define EMIT_REWRITTEN_H

#include "plan/plan.h"

/* The function that the program calls. templates/rewrite has its arguments. */
#define REWRITTEN_ENTRY "instead"

typedef struct {
    char *prefix; /* of all its names, which holds a hash of the code */
    char *whole;
    /* For the user's file: what the guards need, and then the rest without its comments, unless
     * that is compiled apart. */
    char *for_source;
} RewrittenKernel;

/* Proves the plan, whose problem is `rewritten`. The entry is static, unless it is compiled
 * `apart`.
 */
bool rewritten_render(const Plan *plan, bool apart, RewrittenKernel *kernel, Error *error);
void rewritten_free(RewrittenKernel *kernel);

/* Whether such a kernel can take a vector from each column of its first operand. */
bool rewritten_takes_centres(const Kernel *kernel);

#endif
