/* What a run says of a factorization's pivots. */
#ifndef RUN_PIVOTS_H
#define RUN_PIVOTS_H

#include "run/run.h"

/* Finds the pivot that is least beside its own diagonal element, keeps it in the outcome, and warns
 * if it may be no more than rounding error. */
bool pivots_review(Run *run, const Matrix *input, const Matrix *factor, Error *error);

/* Explains a pivot that failed in the kernel of `step`, and returns false. It may run the kernel
 * again, to find a shift that works. */
bool pivots_explain_failure(Run *run, const RouteStep *step, int pivot, double value, Error *error);

#endif
