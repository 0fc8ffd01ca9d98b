/* Passes that look at a matrix. */
#ifndef RUN_INSPECT_H
#define RUN_INSPECT_H

#include "run/matrix.h"

/* Refuses the first value of a dense matrix that does not meet the demand. */
bool pass_check(const Matrix *matrix, Demand demand, Error *error);

typedef struct {
    double log_sum; /* of the sizes */
    bool finite;
    int64_t first_zero; /* counted from 1; or 0 */
} Diagonal;

/* Adds `shift` to the diagonal, unless that is 0, and describes the result. */
bool pass_diagonal(const Matrix *matrix, double shift, Diagonal *diagonal, Error *error);

/* Reads the diagonal element of a row, counted from 0. */
bool pass_diagonal_element(const Matrix *matrix, int64_t row, double *value, Error *error);

typedef struct {
    int64_t number; /* from 1; or 0 for none */
    double share;   /* of its diagonal element in the matrix that was factored */
} Pivot;

/* Of the matrix plus `shift` on its diagonal, given its factor: the pivot with the least share. */
bool pass_least_pivot(const Matrix *matrix, double shift, const Matrix *factor, Pivot *least,
                      Error *error);

#endif
