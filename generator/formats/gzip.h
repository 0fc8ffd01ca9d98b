/* gzip's format, through zlib. */
#ifndef FORMATS_GZIP_H
#define FORMATS_GZIP_H

#include "formats/bytes.h"

#include <string.h>

enum { GZIP_SIGNATURE_BYTES = 3 };

static inline bool gzip_has_signature(const void *start, size_t bytes)
{
    return bytes >= GZIP_SIGNATURE_BYTES &&
           memcmp(start, "\x1F\x8B\x08", GZIP_SIGNATURE_BYTES) == 0;
}

/* Several members in a row are one text, as bgzip writes it. Every checksum is tested, and only
 * zeros may follow the last member. */
bool gzip_expand(ByteSource *source, ByteSink *sink, void *user, Error *error);

#endif
