/* The first byte is the number of samples. Decoding and counting must agree. */
#include "formats/genotypes.h"
#include "fuzz.h"

enum { MOST_SAMPLES = 256 };

static void check_line(const uint8_t *bytes, int64_t samples)
{
    static const double codes[GENOTYPE_CODES] = {0, 1, 2, 3};
    char line[MOST_SAMPLES / 4] = "", mask[MOST_SAMPLES / 4] = "";
    double value[MOST_SAMPLES];
    int64_t count[GENOTYPE_CODES];
    const int64_t first = bytes[0] % samples;
    memcpy(line, bytes, (size_t)bed_line_bytes(samples));
    for (int64_t i = first; i < samples; i++)
        mask[i / 4] = (char)(mask[i / 4] | 1 << i % 4 * 2);
    genotypes_count(line, mask, samples, count);
    genotypes_decode((const char *)bytes, first, samples - first, codes, value);
    for (int64_t i = 0; i < samples - first; i++)
        count[(int)value[i]]--;
    require(!count[0] && !count[1] && !count[2] && !count[3]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    const TextFile file = file_of(data + 1, size - 1);
    const int64_t samples = data[0] + 1, line = bed_line_bytes(samples),
                  variants =
                      file.size > BED_HEADER_BYTES ? (file.size - BED_HEADER_BYTES) / line : 0;
    Error error;
    if (accepted(bed_check(&file, samples, "fam", variants, "bim", &error), &error))
        for (int64_t j = 0; j < variants; j++)
            check_line(data + 1 + BED_HEADER_BYTES + j * line, samples);
    return 0;
}
