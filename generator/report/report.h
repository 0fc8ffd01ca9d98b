/* Plans and runs, as the user reads them on stdout. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "run/run.h"

void report_plan(const Plan *plan);
void report_run(const Plan *plan, const Outcome *outcome);

/* `outcome` is null for a plan that has not run. */
void report_json(const Plan *plan, const Outcome *outcome);

#endif
