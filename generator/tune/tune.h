/* The two steps of tuning. Each is given a SYRK with no budget, and a tuning to improve. */
#ifndef TUNE_TUNE_H
#define TUNE_TUNE_H

#include "kernels/operands.h"
#include "tune/jit.h"

/* Races every register tile, unrolling and prefetch that fits the target, as bare micro-kernels. */
bool tune_micro_kernel(Jit *jit, const Problem *problem, Tuning *tuning, Error *error);

/* Races whole kernels, emitted and compiled as `run` does it, and takes the winner. `*tuning` is
 * the first contender, and `*gain` is how much faster the winner is. */
bool tune_confirm(const Problem *problem, const Tuning *rival, size_t rivals, Tuning *tuning,
                  double *gain, Error *error);

/* Stores `tuning` in `pair`, and gives the problem that uses it. */
static inline Problem problem_tuned(const Problem *problem, const Tuning *tuning, Tuning pair[2])
{
    Problem tuned = *problem;
    pair[problem->type] = *tuning;
    tuned.profile = pair;
    tuned.budget = tuning->outer_bytes / type_bytes(problem->type);
    return tuned;
}

#endif
