/* A dense matrix in a .npy file. */
#ifndef RUN_MATRIX_H
#define RUN_MATRIX_H

#include "problem/problem.h"
#include "tg_file.h"

typedef struct {
    const char *path;
    int64_t rows, columns;
    Type type;
    bool column_major;
    tg_file file;
} Matrix;

/* Opens it for reading, and checks its header against its size. */
bool matrix_open(const char *path, Matrix *matrix, Error *error);

/* Makes the empty file `descriptor` a matrix of zeros, of the shape that `matrix` states. */
bool matrix_create(int descriptor, Matrix *matrix, Error *error);

void matrix_close(Matrix *matrix);

/* Reports the failure that its store met. Returns false. */
bool matrix_blame(const Matrix *matrix, const char *verb, Error *error);

#endif
