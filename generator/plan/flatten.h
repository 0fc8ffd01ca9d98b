/* The blocks of an update, with those of its zones and its strip, as one list. */
#ifndef PLAN_FLATTEN_H
#define PLAN_FLATTEN_H

#include "plan/plan.h"

/* The plan must be one update, and small enough for a file of --blocks. The caller frees the list.
 */
bool plan_flatten(const Plan *plan, BlockList *list, Error *error);

#endif
