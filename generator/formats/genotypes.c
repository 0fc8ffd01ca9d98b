#include "formats/genotypes.h"

#include "base/files.h"
#include "base/integer.h"

#include <math.h>
#include <string.h>

const double genotype_value[GENOTYPE_CODES] = {2, NAN, 1, 0};

static bool check_header(const TextFile *file, Error *error)
{
    char header[BED_HEADER_BYTES] = "";
    if (!descriptor_read(file->descriptor, header, (size_t)min(file->size, BED_HEADER_BYTES), 0))
        return fail_errno(error, "read", file->path);
    if (file->size < BED_HEADER_BYTES)
        return fail(error, STATUS_USAGE, "%s is truncated: it ends inside PLINK's header",
                    file->path);
    if (memcmp(header, BED_SIGNATURE, 2) != 0 || (header[2] & ~1) != 0)
        return fail(error, STATUS_USAGE,
                    "%s does not start as PLINK's .bed does\nwrite it with `plink2 --make-bed`",
                    file->path);
    return header[2] == 1 ||
           fail(error, STATUS_USAGE,
                "%s is in PLINK's old order, by samples\nconvert it with `plink1.9 --make-bed`",
                file->path);
}

/* A list that is up to three samples too short or too long gives lines of the same size. Then the
 * padding of each line holds genotypes, or the last sample is padding. */
static bool check_last_bytes(const TextFile *file, int64_t samples, const char *sample_list,
                             int64_t variants, Error *error)
{
    enum { MOST_SAMPLED = 512, LEAST_EVIDENCE = 32 };
    const int last = (int)((samples + 3) % 4 * 2);
    int64_t first_has_bits = 0;
    int padding = -1;
    bool padding_varies = false, last_has_bits = false;
    for (int64_t j = 0; j < variants && samples > 0; j += ceil_div(variants, MOST_SAMPLED)) {
        unsigned char byte = 0;
        if (!descriptor_read(file->descriptor, &byte, 1,
                             BED_HEADER_BYTES + (j + 1) * bed_line_bytes(samples) - 1))
            return fail_errno(error, "read", file->path);
        padding_varies = padding_varies || (padding >= 0 && byte >> last >> 2 != padding);
        padding = byte >> last >> 2;
        last_has_bits = last_has_bits || (byte >> last & 3);
        first_has_bits += (byte & 3) != 0;
    }
    return (!padding_varies && (last_has_bits || first_has_bits < LEAST_EVIDENCE)) ||
           fail(error, STATUS_USAGE,
                "%s holds %s samples than the %" PRId64 " that %s lists\n"
                "use the .fam that was written with it",
                file->path, padding_varies ? "more" : "fewer", samples, sample_list);
}

bool bed_check(const TextFile *file, int64_t samples, const char *sample_list, int64_t variants,
               const char *variant_list, Error *error)
{
    const int64_t needed = BED_HEADER_BYTES + variants * bed_line_bytes(samples);
    if (!check_header(file, error))
        return false;
    if (file->size != needed)
        return fail(error, STATUS_USAGE,
                    "%s is %s, or does not match its lists: the %" PRId64
                    " samples of %s and the %" PRId64 " variants of %s need %" PRId64
                    " bytes, and it has %" PRId64 "\n"
                    "copy the three files again, as PLINK wrote them together",
                    file->path, file->size < needed ? "truncated" : "too long", samples,
                    sample_list, variants, variant_list, needed, file->size);
    return check_last_bytes(file, samples, sample_list, variants, error);
}

static inline double decoded(const char *bytes, int64_t index, const double table[GENOTYPE_CODES])
{
    return table[(unsigned char)bytes[index / 4] >> index % 4 * 2 & 3];
}

/* Whole bytes are looked up half at a time. */
void genotypes_decode(const char *bytes, int64_t first, int64_t count,
                      const double table[GENOTYPE_CODES], double *value)
{
    double pair[GENOTYPE_CODES * GENOTYPE_CODES][2];
    for (int half = 0; half < GENOTYPE_CODES * GENOTYPE_CODES; half++) {
        pair[half][0] = table[half & 3];
        pair[half][1] = table[half >> 2];
    }
    const double *end = value + count;
    for (; first % 4 != 0 && value < end; first++)
        *value++ = decoded(bytes, first, table);
    for (bytes += first / 4; end - value >= 4; value += 4) {
        const unsigned char byte = (unsigned char)*bytes++;
        memcpy(value, pair[byte & 15], sizeof *pair);
        memcpy(value + 2, pair[byte >> 4], sizeof *pair);
    }
    for (int64_t index = 0; value < end; index++)
        *value++ = decoded(bytes, index, table);
}

/* Of a word whose odd bits are zero. */
static inline int64_t count_bits(uint64_t word)
{
    word = (word + (word >> 2)) & UINT64_C(0x3333333333333333);
    word = (word + (word >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F);
    return (int64_t)(word * UINT64_C(0x0101010101010101) >> 56);
}

void genotypes_count(const char *line, const char *mask, int64_t samples,
                     int64_t count[GENOTYPE_CODES])
{
    int64_t all = 0, low = 0, high = 0, both = 0;
    for (int64_t at = 0; at < bed_line_bytes(samples); at += 8) {
        uint64_t codes = 0, chosen = 0;
        memcpy(&codes, line + at, sizeof codes);
        memcpy(&chosen, mask + at, sizeof chosen);
        all += count_bits(chosen);
        low += count_bits(codes & chosen);
        high += count_bits(codes >> 1 & chosen);
        both += count_bits(codes & codes >> 1 & chosen);
    }
    count[0] = all - low - high + both;
    count[1] = low - both;
    count[2] = high - both;
    count[3] = both;
}
