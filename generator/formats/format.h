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

/* Returns the format that the path's extension names. */
Format format_named(const char *path);

bool format_is_text(Format format);

/* Finds the format by the file's contents, or else by its name. If neither tells, it is a table,
 * unless the user gave a type for raw elements. `element_bytes` is that type's size, or 0. */
bool format_detect(const TextFile *file, int64_t element_bytes, Format *format, Error *error);

#endif
