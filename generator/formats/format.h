/* Which format a file has. */
#ifndef FORMATS_FORMAT_H
#define FORMATS_FORMAT_H

#include "formats/stream.h"

typedef enum {
    FORMAT_UNKNOWN,
    FORMAT_NPY,
    FORMAT_RAW,
    FORMAT_MARKET,
    FORMAT_CSV,
    FORMAT_TSV,
    FORMAT_BED,
    FORMAT_GRM,       /* GCTA's packed triangle of floats */
    FORMAT_REL,       /* PLINK's triangle in text, */
    FORMAT_REL_BINARY /* and in binary, where it may also be square */
} Format;

/* Returns the format that the path's extension names. */
Format format_named(const char *path);

bool format_is_text(Format format);
bool format_is_table(Format format);

/* Whether it is written as a packed lower triangle, beside a list of its samples. */
bool format_is_packed(Format format);

/* The path of a file that goes with this one, in a format that has such: `ending` takes the place
 * of .bed or .bin, or follows .rel. The caller frees it. */
char *format_companion(const char *path, const char *ending);

/* The path of the file which says that this packed triangle is a Cholesky factor. X.rel and
 * X.rel.bin each have their own. The caller frees it. */
char *format_factor_mark(const char *path);

/* Finds the format by the file's contents, or else by its name. If neither tells, it is a table,
 * unless the user gave a type for raw elements. `element_bytes` is that type's size, or 0. */
bool format_detect(const TextFile *file, int64_t element_bytes, Format *format, Error *error);

#endif
