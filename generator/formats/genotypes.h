/* PLINK's .bed. After three bytes, each variant has a line of whole bytes, with two bits for each
 * sample from the low end. Its value is how many of the variant's first allele the sample has. */
#ifndef FORMATS_GENOTYPES_H
#define FORMATS_GENOTYPES_H

#include "formats/stream.h"

#define BED_SIGNATURE "\x6C\x1B"

enum { BED_HEADER_BYTES = 3, GENOTYPE_CODES = 4 };

/* The value of each code. That of a missing genotype is NaN. */
extern const double genotype_value[GENOTYPE_CODES];

static inline int64_t bed_line_bytes(int64_t samples)
{
    return (samples + 3) / 4;
}

/* Refuses a file that is no .bed of so many samples and variants, as far as it can tell. The lists
 * are named in messages. */
bool bed_check(const TextFile *file, int64_t samples, const char *sample_list, int64_t variants,
               const char *variant_list, Error *error);

/* Looks up `count` codes in `table`, from number `first` of those at `bytes`. */
void genotypes_decode(const char *bytes, int64_t first, int64_t count,
                      const double table[GENOTYPE_CODES], double *value);

/* Adds up each code in a line, over the samples whose low bit is set in `mask`, a line like it.
 * Both must have room up to a multiple of eight bytes, where the mask is zero. */
void genotypes_count(const char *line, const char *mask, int64_t samples,
                     int64_t count[GENOTYPE_CODES]);

#endif
