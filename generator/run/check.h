/* `run --check`: tests the files against the equation in the kernel's description. */
#ifndef RUN_CHECK_H
#define RUN_CHECK_H

#include "run/run.h"

/* The step's `from` is the dense result, and its operands are the dense inputs. It keeps the
 * residual in the run's outcome, and fails if that is too large. */
bool check_result(Run *run, const RouteStep *step, Error *error);

#endif
