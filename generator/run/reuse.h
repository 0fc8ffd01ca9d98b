/* A short job would spend much of its time in the compiler. So it takes a kernel for any size,
 * which the cache is likely to hold, if that moves no more words than its own would. */
#ifndef RUN_REUSE_H
#define RUN_REUSE_H

#include "plan/plan.h"

/* The plan of a kernel for any N and M, or null. `*shrunk` then gets what that runs at the sizes of
 * `own`. The caller frees both. */
Plan *reuse_find(const Plan *own, Plan **shrunk);

#endif
