/* CSV, TSV and their kin, as spreadsheets, R, pandas and NumPy write them. */
#ifndef FORMATS_TABLE_H
#define FORMATS_TABLE_H

#include "formats/id_list.h"
#include "formats/selection.h"
#include "formats/sink.h"

typedef enum { ANSWER_OPEN, ANSWER_YES, ANSWER_NO } Answer;

/* What the user has said. Zero leaves it to the file. */
typedef struct {
    char delimiter, decimal;
    Answer header, row_names;
    int64_t skip_lines;
    const char *columns, *drop;
} Dialect;

/* What the job needs, which may settle a doubt. Zero expects nothing. */
typedef struct {
    bool square;
    bool may_be_vector;    /* as right-hand sides and weights may be, */
    int64_t rows;          /* and then it has this many rows, */
    const IdList *samples; /* which may be these; or null */
} Expectation;

typedef struct {
    TextFile file;
    char delimiter, decimal; /* the mark is 0 until a number shows it */
    int64_t width;           /* fields in a row, whether they are selected or not */
    Selection selection;
    int64_t skipped; /* records before the matrix */
    int64_t margin;  /* selected fields before it, the row's name included */
    bool named;
    bool names_are_words;  /* in the sample, which is all that showed them to be names */
    int64_t name_column;   /* in the file, from 1, whether it is selected or not; or 0 */
    int64_t header_fields; /* in the last skipped record, if it names the columns; or 0 */
    int64_t rows, columns;
    bool is_marked; /* we wrote it, with names */
    bool is_known;  /* its format, and not a guess or the user, said where its labels are */
    IdList samples; /* of a table of PLINK's */
} Table;

/* Finds the matrix in the file, and adds lines to `notes` on what it leaves out and what it doubts.
 * A file that could be read in two ways is refused, with the option that settles it. Free the table
 * either way. */
bool table_survey(const TextFile *file, const Dialect *dialect, Expectation expectation,
                  Table *table, Text *notes, Error *error);
void table_free(Table *table);

/* Sends the matrix row by row, and may add to `notes` too. */
bool table_read(const Table *table, Sink *sink, Text *notes, Error *error);

#endif
