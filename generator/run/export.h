/* Writes a dense matrix as text that reads back to the same bits, or as a packed triangle. */
#ifndef RUN_EXPORT_H
#define RUN_EXPORT_H

#include "run/job.h"
#include "run/output.h"

/* Whether an output is written by this pass, and not where the kernel stores it. */
static inline bool format_is_exported(Format format)
{
    return format_is_text(format) || format_is_packed(format);
}

/* It follows the order of storage, which for Matrix Market must be by columns, and else by rows. */
bool pass_export(const Job *job, const Matrix *from, Output *output, Error *error);

/* About the most that it and any companions can take, if the matrix is zero outside `part`. */
int64_t export_bytes(const Job *job, const Matrix *from, MatrixPart part);

#endif
