/* Writes a dense matrix as text that reads back to the same bits. */
#ifndef RUN_EXPORT_H
#define RUN_EXPORT_H

#include "formats/format.h"
#include "run/matrix.h"
#include "run/output.h"

/* It follows the order of storage, which for Matrix Market must be by columns, and else by rows. */
bool pass_export(const Matrix *from, Format format, Output *output, Error *error);

/* The most that it can write, if the matrix is zero outside `part`. */
int64_t export_bytes(const Matrix *from, MatrixPart part);

#endif
