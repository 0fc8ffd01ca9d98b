/* Refuses the values that spoil a result: NaN, infinity, overflow, and a divisor's zeros. */
#ifndef RUN_VALUES_H
#define RUN_VALUES_H

#include "run/run.h"

/* What an input's numbers must be. */
Requirement values_required(const Run *run, int operand);

/* Refuses the first NaN or infinity in the inputs that the route has not searched. */
bool values_check_inputs(Run *run, Error *error);

/* Reads a divisor's diagonal, and keeps its log-determinant in the outcome. It refuses an infinity
 * there, which dividing by it would hide, and a zero, which a kernel with no work would miss. */
bool values_read_divisor(Run *run, const Matrix *divisor, Error *error);

/* Explains a zero on the divisor's diagonal, in that row from 1, and returns false. */
bool values_refuse_zero(Run *run, int row, Error *error);

/* Carries out a ROUTE_INSPECT_RESULT step. */
bool values_inspect_result(Run *run, const RouteStep *step, Error *error);

#endif
