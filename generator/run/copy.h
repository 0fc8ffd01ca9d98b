/* Copies of whole files, before and after the kernel, in the memory that it is not yet using. */
#ifndef RUN_COPY_H
#define RUN_COPY_H

#include "run/matrix.h"

/* Copies `part` of a matrix. PART_ALL may go into another order. A triangle keeps its order, and
 * `from` may then be `to`. With `mirror` the other triangle is filled too, and otherwise it stays
 * zero. */
bool pass_copy(const Matrix *from, const Matrix *to, MatrixPart part, bool mirror,
               int64_t budget_bytes, Error *error);

#endif
