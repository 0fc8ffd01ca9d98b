/* PLINK's .rel: the lower triangle of a matrix, as text, a row on each line. */
#ifndef FORMATS_REL_H
#define FORMATS_REL_H

#include "formats/sink.h"
#include "formats/stream.h"

/* Whether the stream starts with a line of one number. A .rel may also be a square table. */
bool rel_starts_triangle(const Stream *stream);

/* Counts the rows. */
bool rel_survey(const TextFile *file, int64_t *rows, Error *error);

/* Sends the square matrix row by row, with zeros above its diagonal. */
bool rel_read(const TextFile *file, int64_t rows, Sink *sink, Error *error);

#endif
