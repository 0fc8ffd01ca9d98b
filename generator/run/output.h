/* An output file that appears whole or not at all. */
#ifndef RUN_OUTPUT_H
#define RUN_OUTPUT_H

#include "base/error.h"

#include <stddef.h>

typedef struct {
    int descriptor; /* open for reading and writing */
    char *path;     /* where it will appear, with links followed */
    char *folder;
    char *temporary; /* its name until then */
    bool named;      /* whether it has that name yet */
} Output;

/* Refuses a `path` that is the file `input`, under any name. */
bool output_check_apart(const char *path, const char *input, Error *error);

/* Call output_close either way. */
bool output_begin(const char *path, Output *output, Error *error);

/* Appends the bytes. */
bool output_write(const Output *output, const void *data, size_t bytes, Error *error);

/* Replaces whatever is at the path. */
bool output_commit(Output *output, Error *error);

/* Discards the file, unless it was committed. */
void output_close(Output *output);

/* A file in `folder` that goes when its descriptor is closed; or -1, with errno set. */
int scratch_create(const char *folder);

#endif
