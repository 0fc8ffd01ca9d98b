/* CSV, TSV and their kin, as spreadsheets, R, pandas and NumPy write them. */
#ifndef FORMATS_TABLE_H
#define FORMATS_TABLE_H

#include "formats/sink.h"
#include "formats/stream.h"

typedef enum { ANSWER_OPEN, ANSWER_YES, ANSWER_NO } Answer;

/* What the user has said. Zero leaves it to the file. */
typedef struct {
    char delimiter, decimal;
    Answer header, row_names;
} Dialect;

/* What the job needs, which may settle a doubt. Zero expects nothing. */
typedef struct {
    bool square;
    bool right_sides; /* so a single column is likely, */
    int64_t rows;     /* and of this height */
} Expectation;

typedef struct {
    char delimiter, decimal; /* the mark is 0 until a number shows it */
    int64_t skipped;         /* records before the matrix */
    int64_t margin;          /* fields before it, the row's name included */
    bool named;
    int64_t rows, columns;
} Table;

/* Finds the matrix in the file, and adds a line to `notes` on what it leaves out. A file that
 * could be read in two ways is refused, with the option that settles it. */
bool table_survey(const TextFile *file, const Dialect *dialect, Expectation expectation,
                  Table *table, Text *notes, Error *error);

/* Sends the matrix row by row, and may add to `notes` too. */
bool table_read(const TextFile *file, const Table *table, Sink *sink, Text *notes, Error *error);

#endif
