/* A matrix in a file: a dense one in .npy, or a tiled one in a scratch file. */
#ifndef RUN_MATRIX_H
#define RUN_MATRIX_H

#include "problem/problem.h"
#include "tg_disk.h"

/* How every file of a run is read and written. */
typedef struct {
    bool direct;
    tg_throttle throttle;
} Access;

typedef struct {
    const char *path;
    int64_t rows, columns;
    Type type;
    bool column_major;
    tg_disk_file file; /* its descriptor is -1 when closed */
    tg_disk_log log;
} Matrix;

/* Opens it for reading, and checks its header against its size. */
bool matrix_open(const char *path, Access *access, Matrix *matrix, Error *error);

/* Makes the empty file `descriptor` a matrix of zeros, of the shape that `matrix` states. */
bool matrix_create(int descriptor, Access *access, Matrix *matrix, Error *error);

/* Cuts off what whole blocks have added to the end of a created matrix. */
bool matrix_trim(const Matrix *matrix, Error *error);

/* The same shape as `like`, in an unnamed file in `folder`. A sheet holds `panel` words of every
 * line, or with `across_lines` that many lines. */
bool matrix_create_scratch(const char *folder, const Matrix *like, int64_t panel, bool across_lines,
                           Access *access, Matrix *scratch, Error *error);

void matrix_close(Matrix *matrix);

/* Its number of lines in storage, and their length. */
int64_t matrix_lines(const Matrix *matrix);
int64_t matrix_length(const Matrix *matrix);

/* A stretch of transfers. The end waits for them, and reports the first that failed. */
tg_disk *matrix_begin(const Matrix *matrix);
bool matrix_end(Matrix *matrix, tg_disk *disk, Error *error);

#endif
