/* The tree of steps in words, with each one's share of the traffic. */
#ifndef PLAN_OUTLINE_H
#define PLAN_OUTLINE_H

#include "plan/plan.h"

/* A number with its digits in threes. Returned by value, to be used as `digits(x).text`. */
typedef struct {
    char text[32];
} Digits;

Digits digits(int64_t number);

/* An update's design, in one phrase. */
void update_describe_blocks(const Update *update, Text *text);

void plan_outline(const Plan *plan, Text *text);

#endif
