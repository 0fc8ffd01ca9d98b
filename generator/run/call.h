/* Calls the compiled kernel on a step's files. */
#ifndef RUN_CALL_H
#define RUN_CALL_H

#include "run/run.h"

/* Fails only if a file does. `*status` is what the kernel returned. */
bool call_kernel(const Run *run, const Step *step, tg_call *call, int *status, Error *error);

#endif
