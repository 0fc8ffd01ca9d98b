/* Holds a call's own counters to what was seen from outside, and to the plan. Each check rejects
 * the kernel if they differ. */
#ifndef EMITTED_COUNTS_H
#define EMITTED_COUNTS_H

#include "emitted/link.h"
#include "emitted/trace.h"

/* Of one caller. */
int64_t counts_workspace_words(const Plan *plan);

void counts_check_seen(const tg_call *call, const Trace *trace);
void counts_check_sent(const tg_call *call, LinkBytes moved, Type type);

/* `m` is the call's, and `rank` is 0 without ranks. */
void counts_check_planned(const tg_call *call, const Plan *plan, int64_t m, int rank);

#endif
