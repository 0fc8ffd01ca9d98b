#include "formats/bytes.h"

#include "base/memory.h"
#include "formats/gzip.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

bool bytes_refill(ByteSource *source, Error *error)
{
    if (source->left > 0)
        return true;
    source->next = source->chunk;
    for (ssize_t got = 1; got != 0 && source->left < BYTES_CHUNK;) {
        got = read(source->descriptor, source->chunk + source->left, BYTES_CHUNK - source->left);
        if (got < 0 && errno != EINTR)
            return fail_errno(error, "read", source->path);
        source->left += got > 0 ? (size_t)got : 0;
    }
    return true;
}

static bool copy_rest(ByteSource *source, ByteSink *sink, void *user, Error *error)
{
    while (source->left > 0) {
        const size_t bytes = source->left;
        source->left = 0;
        if (!sink(user, source->next, bytes, error) || !bytes_refill(source, error))
            return false;
    }
    return true;
}

bool bytes_expand(int descriptor, const char *path, ByteSink *sink, void *user, Error *error)
{
    ByteSource *source = allocate(1, sizeof *source);
    source->descriptor = descriptor;
    source->path = path;
    const bool ok = bytes_refill(source, error) && (gzip_has_signature(source->next, source->left)
                                                        ? gzip_expand
                                                        : copy_rest)(source, sink, user, error);
    free(source);
    return ok;
}
