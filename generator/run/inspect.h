/* Passes that look at a matrix. */
#ifndef RUN_INSPECT_H
#define RUN_INSPECT_H

#include "run/matrix.h"

/* Refuses the first value of a dense matrix that does not meet the demand. */
bool pass_check(const Matrix *matrix, Demand demand, Error *error);

typedef struct {
    double log_sum, largest; /* of the sizes */
    bool finite;
    int64_t first_zero; /* counted from 1; or 0 */
} Diagonal;

/* Adds `shift` to the diagonal, unless that is 0, and describes the result. */
bool pass_diagonal(const Matrix *matrix, double shift, Diagonal *diagonal, Error *error);

#endif
