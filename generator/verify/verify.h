/* Proves that a plan runs every statement instance of the naive loops exactly once, respects
 * their dependences, and fits in its workspace, which fits in S. */
#ifndef VERIFY_VERIFY_H
#define VERIFY_VERIFY_H

#include "plan/plan.h"

/* An illegal plan fails with STATUS_NO and a counterexample. If isl gives up, it fails with
 * STATUS_SYSTEM. */
bool plan_verify(const Plan *plan, Error *error);

/* The same, with isl limited to `operations` steps; 0 sets no limit. */
bool plan_verify_within(const Plan *plan, unsigned long operations, Error *error);

/* The costs of a plan that the user forced mean nothing unless it is legal. Any other passes. */
bool plan_verify_overrides(const Plan *plan, Error *error);

#endif
