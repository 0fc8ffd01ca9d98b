/* A plan in words. */
#ifndef PLAN_DESCRIBE_H
#define PLAN_DESCRIBE_H

#include "plan/outline.h"

/* The totals and the bound, and then the outline. */
void plan_describe(const Plan *plan, Text *text);

#endif
