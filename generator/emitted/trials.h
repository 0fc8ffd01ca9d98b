/* The runs that a kernel must pass, chosen from its description. */
#ifndef EMITTED_TRIALS_H
#define EMITTED_TRIALS_H

#include "run/kernel.h"

/* About how many of them do all of the kernel's work. */
enum { TYPICAL_TRIALS = 20 };

/* The problem with the largest M that is tried. */
Problem trials_largest_problem(const Plan *plan);

/* For a child: it returns only if the kernel passes them all. */
void trials_run(const Plan *plan, const Compiled *compiled);

#endif
