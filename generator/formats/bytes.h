/* Bytes that are read once, from a file or a pipe. */
#ifndef FORMATS_BYTES_H
#define FORMATS_BYTES_H

#include "base/error.h"

#include <stddef.h>

enum { BYTES_CHUNK = 256 << 10 };

/* Set the first two fields, and leave the rest zero. */
typedef struct {
    int descriptor;
    const char *path;
    unsigned char *next;
    size_t left; /* from `next` on */
    unsigned char chunk[BYTES_CHUNK];
} ByteSource;

/* Takes the next bytes. It returns false, with the error set, to end the reading. */
typedef bool ByteSink(void *user, const void *data, size_t bytes, Error *error);

/* Once none are left, reads a whole chunk, or else the rest. None are left after that only at the
 * end. */
bool bytes_refill(ByteSource *source, Error *error);

/* Sends all that the source has yet to give, expanded if it is in gzip's format. */
bool bytes_expand(int descriptor, const char *path, ByteSink *sink, void *user, Error *error);

#endif
