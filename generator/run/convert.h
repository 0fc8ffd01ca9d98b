/* Turns binary numbers of any type into the kernel's. */
#ifndef RUN_CONVERT_H
#define RUN_CONVERT_H

#include "run/matrix.h"

/* Both matrices are dense, and in the same order. */
bool pass_convert(const Matrix *from, const Matrix *to, Requirement requirement, Error *error);

#endif
