/* Turns a text file into a dense binary one. */
#ifndef RUN_IMPORT_H
#define RUN_IMPORT_H

#include "run/input.h"

/* `to` has the input's shape and order, and holds zeros. Of a text that holds only the
 * lower triangle, it gets that. */
bool pass_import(const Input *input, const Matrix *to, Requirement requirement,
                 int64_t budget_bytes, Error *error);

#endif
