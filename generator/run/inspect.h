/* Passes that look at a matrix, or at its diagonal. */
#ifndef RUN_INSPECT_H
#define RUN_INSPECT_H

#include "run/matrix.h"
#include "run/outcome.h"

/* Refuses the first value of a dense matrix that does not meet the requirement. */
bool pass_check(const Matrix *matrix, Requirement requirement, Error *error);

typedef struct {
    double log_sum; /* of the absolute values */
    bool finite, has_negative;
    int64_t first_zero; /* counted from 1; or 0 */
} DiagonalSummary;

/* Adds `shift` to the diagonal, unless that is 0, and describes the result. */
bool pass_diagonal(const Matrix *matrix, double shift, DiagonalSummary *diagonal, Error *error);

/* These copy the diagonal into a dense matrix of one column, and back. */
bool pass_take_diagonal(const Matrix *matrix, const Matrix *column, Error *error);
bool pass_put_diagonal(const Matrix *column, const Matrix *matrix, Error *error);

/* Reads the diagonal element of a row, counted from 0. */
bool pass_diagonal_element(const Matrix *matrix, int64_t row, double *value, Error *error);

/* Finds the pivot that is least beside its own diagonal element, given a matrix and its factor.
 * The matrix was factored with `shift` added to its diagonal. */
bool pass_least_pivot(const Matrix *matrix, double shift, const Matrix *factor, LeastPivot *least,
                      Error *error);

#endif
