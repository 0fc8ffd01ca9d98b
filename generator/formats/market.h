/* Matrix Market files of real, integer and pattern matrices. */
#ifndef FORMATS_MARKET_H
#define FORMATS_MARKET_H

#include "formats/sink.h"
#include "formats/stream.h"

#define MARKET_BANNER "%%MatrixMarket"

typedef struct {
    bool coordinate, pattern, symmetric;
    int64_t rows, columns, entries;
} Market;

bool market_has_banner(const Stream *stream);

bool market_survey(const TextFile *file, Market *market, Error *error);

/* Sends the matrix column by column; of a symmetric one, the lower triangle with zeros above. Adds
 * a line to `notes` for anything that the user should know. */
bool market_read(const TextFile *file, const Market *market, Sink *sink, Text *notes, Error *error);

#endif
