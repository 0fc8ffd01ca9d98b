/* A kernel as text that goes inside a user's own C file, in place of a loop nest. It needs no
 * header, has no external names, and follows C's rules for NaN rather than those of BLAS. */
#ifndef EMIT_REWRITTEN_H
#define EMIT_REWRITTEN_H

#include "plan/plan.h"

/* The function that the program calls. It gives 0 if the loops have to run after all. */
#define REWRITTEN_ENTRY "instead"

/* Where a matrix lies in the array that the program passes, and the strides that are safe. */
typedef struct {
    int64_t line, position, lines, length;
    int64_t least_stride, most_stride;
} ArrayRegion;

typedef struct {
    ArrayRegion source, result;
    bool reads_result; /* SYRK multiplies it by beta, even by 0, and does not just overwrite it */
    bool copies;       /* Cholesky's source is another matrix */
    bool transposed;   /* the source is stored the other way round */
} ProgramArrays;

/* Proves the plan, whose problem is `rewritten`. The caller frees the result, which is null on
 * failure.
 */
char *rewritten_render(const Plan *plan, const ProgramArrays *arrays, Error *error);

#endif
