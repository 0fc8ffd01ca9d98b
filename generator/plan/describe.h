/* A plan in words. */
#ifndef PLAN_DESCRIBE_H
#define PLAN_DESCRIBE_H

#include "plan/plan.h"

/* A number with its digits in threes. Returned by value, to be used as `digits(x).text`. */
typedef struct {
    char text[32];
} Digits;

Digits digits(int64_t number);

/* An update's design, in one phrase. */
void update_describe_blocks(const Update *update, Text *text);

/* The tree of steps with each one's share of the traffic, then the totals and the bound. */
void plan_describe(const Plan *plan, Text *text);

#endif
