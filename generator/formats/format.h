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

/* By its first bytes where they tell, and otherwise by its name. What neither tells is raw if
 * `typed`, that is if the user gave an element type, and otherwise a table. */
bool format_detect(const TextFile *file, bool typed, Format *format, Error *error);

#endif
