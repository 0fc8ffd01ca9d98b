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
    FORMAT_TSV
} Format;

/* By its extension. */
Format format_named(const char *path);

bool format_is_text(Format format);

/* By its contents where they tell, and otherwise by its name. What neither tells is a table, unless
 * the user gave a type for raw elements: `element_bytes` is then its size, and otherwise 0. */
bool format_detect(const TextFile *file, int64_t element_bytes, Format *format, Error *error);

#endif
