/* Passes over whole files, before and after the kernel, in the memory that it is not yet using. */
#ifndef RUN_PASSES_H
#define RUN_PASSES_H

#include "run/matrix.h"

/* Copies every word. */
bool pass_copy(Matrix *from, Matrix *to, const Problem *problem, Error *error);

/* Copies the triangle that `problem` computed, unless `from` is `to`. With `mirror` it also fills
 * the other triangle, which is otherwise zero. */
bool pass_deliver(Matrix *from, Matrix *to, bool mirror, const Problem *problem, Error *error);

/* The log-determinant of L·Lᵀ. */
bool pass_logdet(Matrix *factor, double *logdet, Error *error);

#endif
