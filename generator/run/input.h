/* A file that a run reads, in any format, once its shape is known. */
#ifndef RUN_INPUT_H
#define RUN_INPUT_H

#include "formats/format.h"
#include "formats/market.h"
#include "formats/names.h"
#include "run/spool.h"

/* What the user and the job know of a file before it is opened. Zero means unknown, except in the
 * shape. */
typedef struct {
    Dialect dialect;
    Expectation expectation;
    int64_t rows, columns; /* of a raw file; -1 is unknown, and may follow from its size */
    Element element;
    bool column_major;
    bool is_raw;        /* unless its name or its start says otherwise */
    bool is_triangular; /* so a packed triangle has zeros above it, and not its mirror image */
    SpoolPlace spool;
} Hints;

typedef struct {
    Format format;
    Matrix matrix;  /* of a text file, only the shape, the order and the descriptor */
    bool is_vector; /* a 1-D array, taken as one column */
    TextFile text;
    Market market;
    Table table;
    IdList samples, variants; /* from the files that go with it, */
    bool has_firm_names;      /* and whether its format needs those */
} Input;

#define NO_INPUT ((Input){.matrix.file.descriptor = -1})

/* Close it either way. It tells the user what it skips. */
bool input_open(const char *path, const Hints *hints, FileAccess *access, Input *input,
                Error *error);
void input_close(Input *input);

/* The list of its rows, which may be empty. */
const IdList *input_samples(const Input *input);

SideNames input_names(const Input *input, bool of_columns);

#endif
