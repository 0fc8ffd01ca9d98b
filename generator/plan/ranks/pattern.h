/* The design whose blocks are the ranks. tg_pattern.h says how it owns tiles.
 *
 * SYRK may have several layers of ranks, each with the whole pattern and a part of A's columns.
 * A smaller pattern sends a row less often, at the price of summing the layers' results. */
#ifndef PLAN_RANKS_PATTERN_H
#define PLAN_RANKS_PATTERN_H

#include "plan/design.h"
#include "tg_pattern.h"

/* Its figures are the limits for a large matrix. */
typedef struct {
    tg_family family;
    int64_t order, classes;
    int64_t blocks; /* the ranks of a layer that have work */
    int64_t layers;
    int64_t ranks; /* with any that are idle */
    double sends;  /* of a row, on average */
    double words;  /* that are sent in all */
    double speed;  /* all of the work, over the busiest rank's */
} Pattern;

/* The one that sends least, of those that are nearly the fastest. If it has several layers, each
 * has room for at least `least_width` ranks. */
Pattern pattern_choose(const Problem *problem, int64_t least_width);

bool pattern_is_plane(const Pattern *pattern);

/* Of a pattern that is a plane, without its line. */
Design pattern_design(const Pattern *pattern);

const char *pattern_name(const Pattern *pattern);

#endif
