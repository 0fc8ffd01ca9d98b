/* `run --check`: the equation that each kernel's result must satisfy. */
#ifndef RUN_CHECK_H
#define RUN_CHECK_H

#include "run/run.h"

/* The step's `to` is the dense result, and `from` and `beside` are the inputs as the kernel took
 * them. It keeps the residual in the run's outcome, and fails if that is too large. */
bool check_result(Run *run, const Step *step, Error *error);

#endif
