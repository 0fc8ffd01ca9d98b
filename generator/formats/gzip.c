#include "formats/gzip.h"

#include "base/memory.h"

#include <stdlib.h>
#include <zlib.h>

enum { GZIP_ONLY = 16 + MAX_WBITS };

typedef struct {
    ByteSource *source;
    ByteSink *sink;
    void *user;
    z_stream zlib;
    unsigned char *out;
} Inflation;

static bool refuse_damage(const ByteSource *source, const char *cause, Error *error)
{
    return fail(error, STATUS_USAGE, "%s is a damaged gzip file: %s\ncopy or compress it again",
                source->path, cause);
}

static int inflate_chunk(Inflation *it)
{
    it->zlib.next_in = it->source->next;
    it->zlib.avail_in = (uInt)it->source->left;
    it->zlib.next_out = it->out;
    it->zlib.avail_out = BYTES_CHUNK;
    const int status = inflate(&it->zlib, Z_NO_FLUSH);
    it->source->next = it->zlib.next_in;
    it->source->left = it->zlib.avail_in;
    if (status == Z_MEM_ERROR)
        die("out of memory");
    return status;
}

static bool expand_member(Inflation *it, Error *error)
{
    inflateReset(&it->zlib);
    for (int status = Z_OK; status != Z_STREAM_END;) {
        status = inflate_chunk(it);
        if (status != Z_OK && status != Z_STREAM_END)
            return refuse_damage(it->source, it->zlib.msg ? it->zlib.msg : "it is truncated",
                                 error);
        if (!it->sink(it->user, it->out, BYTES_CHUNK - it->zlib.avail_out, error) ||
            !bytes_refill(it->source, error))
            return false;
    }
    return true;
}

/* A tape pads a file with zeros. */
static bool skip_zeros(ByteSource *source, Error *error)
{
    for (; bytes_refill(source, error); source->left--)
        if (source->left == 0 || *source->next++ != 0)
            return source->left == 0 || refuse_damage(source, "zeros interrupt it", error);
    return false;
}

bool gzip_expand(ByteSource *source, ByteSink *sink, void *user, Error *error)
{
    Inflation it = {source, sink, user, .out = allocate(BYTES_CHUNK, 1)};
    bool ok = true;
    if (inflateInit2(&it.zlib, GZIP_ONLY) != Z_OK)
        die("out of memory");
    while (ok && source->left > 0 && *source->next != 0)
        ok = expand_member(&it, error);
    inflateEnd(&it.zlib);
    free(it.out);
    return ok && skip_zeros(source, error);
}
