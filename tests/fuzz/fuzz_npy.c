#include "formats/element.h"
#include "formats/npy.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t bytes = 0;
    Npy npy;
    Element element;
    if (size < NPY_PREAMBLE_BYTES || npy_header_size(data, &bytes) || bytes > size ||
        npy_parse(data, bytes, &npy) || element_parse(npy.descr, &element))
        return 0;
    require(npy.shape[0] >= 0 && npy.shape[1] >= 0);
    int64_t count = (int64_t)(size - bytes) / element.bytes;
    double *value = calloc((size_t)count + 1, sizeof *value);
    elements_widen(element, data + bytes, value, count);
    free(value);
    return 0;
}
