/* Passes that turn binary numbers of any type into the kernel's. Both matrices are dense, and in
 * the same order. */
#ifndef RUN_CONVERT_H
#define RUN_CONVERT_H

#include "run/matrix.h"
#include "run/request.h"

bool pass_convert(const Matrix *from, const Matrix *to, Requirement requirement, Error *error);

/* Subtracts from each row, or each column, its own mean, in f64 and before it rounds. */
bool pass_center(const Matrix *from, const Matrix *to, Center center, Error *error);

#endif
