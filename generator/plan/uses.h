/* The arguments with which a plan calls each of its nests. A nest is proved, and its loops are
 * built, for the box around them. */
#ifndef PLAN_USES_H
#define PLAN_USES_H

#include "plan/plan.h"

/* What sets one call apart from another, up to a shift along the diagonal. */
typedef struct {
    int64_t measure[2];
} Use;

typedef struct {
    const char *nest; /* the plan's own text */
    const char *parameter[3];
    const char *iterator[3]; /* a name for each dimension of time */
    const char *measure[2];  /* as expressions in the parameters */
    char *always;            /* what holds at every call */
    Use *use;
    size_t count;
} Uses;

Uses uses_of_strip(const Plan *plan);
Uses uses_of_stage(const Plan *plan);
void uses_free(Uses *uses);

/* The least box around `count` uses from `first`, as an isl set of parameters. Free it. */
char *uses_box(const Uses *uses, size_t first, size_t count);

#endif
