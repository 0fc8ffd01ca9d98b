/* Checks a family of terms against the one that a kernel needs. */
#ifndef REWRITE_MATCH_PATTERN_H
#define REWRITE_MATCH_PATTERN_H

#include "rewrite/match/terms.h"

/* The rectangle around some elements. */
typedef struct {
    int64_t line, position, lines, length;
} Box;

/* False if there are none, or no end to them. */
bool box_around(isl_set *elements, Box *box);

/* How the elements of a matrix are numbered in a pattern: from its corner, and perhaps turned. */
typedef struct {
    Box box;
    bool transposed;
} Frame;

/* Takes `elements`, a map to elements, and numbers them by the frame. */
isl_map *frame_apply(Frame frame, isl_map *elements);

typedef struct {
    Frame result, factor;
    /* From [i, j, each factor's two indices, the divisor's] to the instance that the term is. */
    const char *instance;
    const char *instances; /* all of them, each of which must be one path of one term */
    int64_t n, m;          /* the values of those parameters in both */
} NestPattern;

bool pattern_matches(const NestPattern *pattern, const Terms *terms);

#endif
