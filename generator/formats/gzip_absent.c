/* For a build without zlib. */
#include "formats/gzip.h"

bool gzip_expand(ByteSource *source, ByteSink *sink, void *user, Error *error)
{
    (void)sink, (void)user;
    return fail(error, STATUS_USAGE,
                "%s is compressed with gzip, and this trigen was built without zlib\n"
                "pipe it through zcat, and give - for its name",
                source->path);
}
