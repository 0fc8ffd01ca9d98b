/* The design whose blocks are the ranks. tg_pattern.h says how it owns tiles. */
#ifndef PLAN_PATTERN_H
#define PLAN_PATTERN_H

#include "plan/design.h"
#include "tg_pattern.h"

/* Its figures are the limits for a large matrix. */
typedef struct {
    tg_family family;
    int64_t order, ranks, classes;
    double sends; /* of a row, on average */
    double speed; /* all of the work, over the busiest rank's */
} Pattern;

Pattern pattern_choose(int64_t ranks);

/* Of a pattern that is a plane, without its line. */
Design pattern_design(const Pattern *pattern);

const char *pattern_name(const Pattern *pattern);

enum { MOST_BETTER = 2 };

/* The nearest counts of ranks below and above that do better, if any are near. Returns how many. */
int pattern_better(const Pattern *pattern, Pattern better[MOST_BETTER]);

#endif
