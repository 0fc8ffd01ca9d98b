/* An input is read more than once. So a pipe, or a gzipped file, is first copied to a scratch file.
 */
#ifndef RUN_SPOOL_H
#define RUN_SPOOL_H

#include "formats/stream.h"
#include "run/matrix.h"

typedef struct {
    const char *folder; /* for scratch files */
    bool is_shared;     /* other ranks must be able to open what is read */
} SpoolPlace;

/* Opens the path, or for "-" the standard input, and leaves `file` with a regular file of what it
 * holds. The matrix takes that file, either way. It may be binary that only looks like gzip, if the
 * user has said that it `is_raw`. */
bool spool_open(const char *path, SpoolPlace place, bool is_raw, Matrix *matrix, TextFile *file,
                Error *error);

#endif
