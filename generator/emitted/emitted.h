/* `verify --emitted`: checks the generated C itself, where the proof of its plan stops. It reads
 * only the kernel's description. docs/verifying.md lists what it checks. */
#ifndef EMITTED_EMITTED_H
#define EMITTED_EMITTED_H

#include "base/text.h"
#include "plan/plan.h"

/* Proves the plan, compiles it, runs it in a child process, and adds whole lines to `report`. It
 * fails with STATUS_NO if the kernel is wrong, crashes or hangs, and with STATUS_USAGE if this
 * machine cannot run it. */
bool emitted_check(const Plan *plan, Text *report, Error *error);

#endif
