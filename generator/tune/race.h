/* Timing on a machine that is doing other things. */
#ifndef TUNE_RACE_H
#define TUNE_RACE_H

#include "problem/problem.h"

/* Runs one contender once, and returns its rate. */
typedef double TimedRun(void *context, size_t contender);

typedef struct {
    size_t winner;
    double gain; /* the median over the rounds of its rate divided by the first contender's */
} RaceResult;

/* Times the contenders in turns, and compares each with the first in the same round. The first wins
 * unless another is clearly faster in most rounds. */
RaceResult race(TimedRun *time_once, void *context, size_t contenders, size_t rounds);

/* Words that are small integers, so that sums are exact and can be checked. Free them with
 * tg_workspace_free. */
void *words_create(Type type, size_t count);
double word_value(Type type, const void *words, size_t index);

#endif
