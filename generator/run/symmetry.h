/* Compares the triangle that a job reads with the one that it does not. NaN counts as unfilled. */
#ifndef RUN_SYMMETRY_H
#define RUN_SYMMETRY_H

#include "run/patches.h"

typedef enum {
    OTHER_EMPTY,
    OTHER_AGREES,
    OTHER_DIFFERS, /* plainly, and not by rounding */
    OTHER_ALONE    /* it is filled, and the job's own is empty */
} Symmetry;

typedef struct {
    Symmetry symmetry;
    Cell cell; /* in the job's own triangle, where they differ most */
    double own, other;
} Comparison;

/* A small matrix is compared whole, and a large one at a sample of squares. OTHER_ALONE is exact.
 */
bool triangles_compare(const Matrix *matrix, MatrixPart part, Comparison *comparison, Error *error);

/* Whether any element of the triangle is filled, but for its diagonal. This is exact. */
bool triangle_is_filled(const Matrix *matrix, MatrixPart part, bool *found, Error *error);

#endif
