/* Calls the compiled kernel on a step's files. */
#ifndef RUN_CALL_H
#define RUN_CALL_H

#include "run/run.h"

/* A step's `from`, `beside` and `to`. */
enum { FILE_SOURCE, FILE_BEFORE, FILE_RESULT, KERNEL_FILES };

/* Returns what the kernel does. A store for FILE_BEFORE that cannot read is left out. */
int call_on_stores(const Compiled *compiled, const Problem *problem, double shift,
                   const tg_store store[KERNEL_FILES], tg_call *call);

/* Calls it here, or on the run's ranks. Fails only if a file does. `*status` is what the kernel
 * returned. */
bool call_kernel(Run *run, const Step *step, double shift, tg_call *call, int *status,
                 Error *error);

#endif
