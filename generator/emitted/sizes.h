/* The sizes at which a kernel for -n any is run. */
#ifndef EMITTED_SIZES_H
#define EMITTED_SIZES_H

#include "plan/plan.h"

enum { MOST_SAMPLED_SIZES = 40 };

/* Fills in what the plan runs at some sizes, by rising N, and returns how many. The caller frees
 * those plans. */
size_t sizes_sample(const Plan *plan, Plan *sample[MOST_SAMPLED_SIZES]);

#endif
