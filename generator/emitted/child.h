/* Runs code that may crash or hang in a process of its own. */
#ifndef EMITTED_CHILD_H
#define EMITTED_CHILD_H

#include "base/error.h"

#include <stdint.h>

/* Calls `work` in a child, and counts the runs that it announces. It fails with STATUS_NO if the
 * child rejects the kernel, crashes, or spends more than `patience` seconds on one run. */
bool child_supervise(void (*work)(const void *context), const void *context, double patience,
                     int64_t *runs, Error *error);

/* For the child: says in one line how it is about to run the kernel. */
PRINTF_LIKE(1) void child_announce(const char *format, ...);

/* For any thread of the child: ends it, with what the kernel did wrong in one line. */
PRINTF_LIKE(1) noreturn void child_reject(const char *format, ...);

#endif
