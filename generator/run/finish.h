/* Passes over a result file, once the kernel has written its triangle. */
#ifndef RUN_FINISH_H
#define RUN_FINISH_H

#include "run/matrix.h"

/* Copies the triangle that `problem` computed onto the other, within its budget. */
bool finish_mirror(Matrix *result, const Problem *problem, Error *error);

/* The log-determinant of L·Lᵀ. */
bool finish_logdet(Matrix *factor, double *logdet, Error *error);

#endif
