/* Copies of whole files, before and after the kernel, in the memory that it is not yet using. */
#ifndef RUN_PASSES_H
#define RUN_PASSES_H

#include "run/matrix.h"

/* Copies every word, into another layout or order. */
bool pass_copy(const Matrix *from, const Matrix *to, int64_t budget_bytes, Error *error);

/* Copies the triangle `part`, unless `from` is `to`. With `mirror` it also fills the other
 * triangle, which is otherwise zero. */
bool pass_deliver(const Matrix *from, const Matrix *to, Part part, bool mirror,
                  int64_t budget_bytes, Error *error);

#endif
