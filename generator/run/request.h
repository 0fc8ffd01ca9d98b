/* What the command line asks of a run, besides its problem. */
#ifndef RUN_REQUEST_H
#define RUN_REQUEST_H

#include "formats/element.h"
#include "formats/table.h"

typedef enum { CENTER_NONE, CENTER_ROWS, CENTER_COLUMNS } Center;

typedef struct {
    const char *input, *right_sides, *output;
    const char *scratch; /* the folder; null for the output's */
    Dialect dialect;
    Element element;
    bool type_given, uplo_given;
    bool one_triangle; /* leave zeros in SYRK's other triangle */
    Center center;
    double shift;
    bool direct;
    int64_t io_rate;
} Request;

#endif
