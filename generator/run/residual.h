/* Tests an equation between matrices in files, by applying both sides to random vectors (Freivalds'
 * method). It shares no arithmetic with the kernels, and its memory does not grow with the sizes.
 */
#ifndef RUN_RESIDUAL_H
#define RUN_RESIDUAL_H

#include "run/matrix.h"

/* A dense matrix as it enters a product. */
typedef struct {
    const Matrix *matrix;
    MatrixPart part; /* that is read; the rest is zero, */
    bool mirrored;   /* or the mirror image of that part */
    bool transposed;
    bool is_diagonal; /* the matrix is one row or column, which is the factor's diagonal */
} FileFactor;

enum { MOST_FACTORS = 3, MOST_TERMS = 5 };

/* A multiple of a product. The factors end at one with no matrix, and none at all is the identity.
 */
typedef struct {
    double scalar;
    FileFactor factor[MOST_FACTORS];
} FileTerm;

/* The terms should sum to zero. One whose scalar is 0 is not read. */
typedef struct {
    int64_t rows, columns;
    Type type; /* whose rounding errors are expected */
    FileTerm term[MOST_TERMS];
} FileEquation;

/* A correct result stays well below this. */
enum { RESIDUAL_LIMIT = 16 };

typedef struct {
    double scaled; /* over the error that rounding can explain; infinite if it is not a number */
    int64_t row;   /* where it is largest, from 0 */
} Residual;

bool residual_measure(const FileEquation *equation, Residual *residual, Error *error);

/* About how many bytes that reads. */
double residual_bytes(const FileEquation *equation);

#endif
