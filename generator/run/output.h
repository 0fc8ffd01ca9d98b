/* An output file that appears whole or not at all. */
#ifndef RUN_OUTPUT_H
#define RUN_OUTPUT_H

#include "base/error.h"
#include "run/leftovers.h"

#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>

typedef struct {
    int descriptor; /* open for reading and writing */
    char *path;     /* where it will appear, with links followed */
    char *folder;
    char *temporary; /* its name until then */
    bool named;      /* whether it has that name yet */
    bool is_kept;    /* under that name, if it is not committed */
    bool shared;     /* set before it is made, if other processes must open it by that name */
    LockFile lock;   /* of a shared file */
    bool replaces;   /* whether a file was at the path when it was located, */
    struct stat old; /* and that file's status */
    int64_t written;
} Output;

/* Refuses a `path` that is the file `input`, under any name. */
bool output_check_apart(const char *path, const char *input, Error *error);

/* Finds the path and the folder, and makes nothing. A file that the user may not write to is
 * refused. Call output_close either way. */
bool output_locate(const char *path, Output *output, Error *error);

/* Makes the located file, and clears away what killed runs have left in its folder. */
bool output_create(Output *output, Error *error);

/* Or else makes it at `path`, which it takes, on the same file system. One that `is_begun` is
 * there. */
bool output_adopt(Output *output, char *path, bool is_begun, Error *error);

/* Locates and creates it. */
bool output_begin(const char *path, Output *output, Error *error);

/* Appends the bytes. */
bool output_write(Output *output, const void *data, size_t bytes, Error *error);

/* Sends the file to the disk. */
bool output_sync(Output *output, Error *error);

/* Syncs the file, and then replaces any that is at the path, keeping its owner and permissions. */
bool output_commit(Output *output, Error *error);

/* Discards the file, unless it was committed. */
void output_close(Output *output);

/* A private file in `folder` that goes when its descriptor is closed; or -1, with errno set. Unless
 * `name` is null, the file has one, which the caller removes and frees. */
int scratch_create(const char *folder, char **name);

/* Removes what killed runs have left there. */
void output_sweep(const char *folder);

#endif
