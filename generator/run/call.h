/* Calls the compiled kernel on a step's files. */
#ifndef RUN_CALL_H
#define RUN_CALL_H

#include "run/run.h"

/* The files of a call are its operands', and then the result's. */
enum { RESULT_FILE = MOST_OPERANDS, KERNEL_FILES };

/* What a call takes besides its files. It holds no pointers, so it can be sent to other ranks. */
typedef struct {
    size_t n, m;
    double alpha, beta;
    int last;              /* the operand that the result replaces, */
    bool has_result_store; /* unless the result has a store of its own */
    int shifted;           /* the operand that is read with `shift` on its diagonal, or -1 */
    double shift;
} CallArguments;

CallArguments call_arguments(const Problem *problem, double shift);

/* The files of a ROUTE_KERNEL step, as the kernel sees them. One that is not used has no path. */
void call_files(const Kernel *kernel, const RouteStep *step, Matrix file[KERNEL_FILES]);

/* Returns what the kernel does. The store of a file that is not used is zero, and so is `link`
 * without ranks. */
int call_on_stores(const Compiled *compiled, tg_link *link, const CallArguments *arguments,
                   const tg_store store[KERNEL_FILES], tg_call *call);

/* Calls it here, or on the run's ranks. Fails only if a file does. `*status` is what the kernel
 * returned. */
bool call_kernel(Run *run, const RouteStep *step, double shift, tg_call *call, int *status,
                 Error *error);

#endif
