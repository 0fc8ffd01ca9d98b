/* Makes sure that a result holds only finite numbers, and finds the cause if it does not. */
#ifndef RUN_VALUES_H
#define RUN_VALUES_H

#include "run/run.h"

/* Refuses the first NaN or infinity in the inputs that the route has not searched. */
bool values_check_inputs(Run *run, Error *error);

/* Reads the diagonal of a divisor or a factor, and keeps its log-determinant in the outcome. It
 * refuses an infinity there, which dividing by it would hide. */
bool values_read_triangular(Run *run, const Matrix *triangular, Error *error);

/* Carries out a ROUTE_INSPECT_RESULT step. */
bool values_inspect_result(Run *run, const RouteStep *step, Error *error);

#endif
