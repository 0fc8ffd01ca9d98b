/* Other bytes pass as they are, and deflate expands at most 1032 times. */
#include "formats/gzip.h"
#include "fuzz.h"

static bool count_bytes(void *total, const void *data, size_t bytes, Error *error)
{
    (void)data, (void)error;
    *(size_t *)total += bytes;
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const TextFile file = file_of(data, size);
    Error error;
    size_t total = 0;
    require(lseek(file.descriptor, 0, SEEK_SET) == 0);
    const bool ok =
        accepted(bytes_expand(file.descriptor, file.path, count_bytes, &total, &error), &error);
    require(gzip_has_signature(data, size) ? total <= 1032 * size : ok && total == size);
    return 0;
}
