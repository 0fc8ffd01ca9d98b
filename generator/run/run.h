/* Runs a kernel from file to file: the same C that `emit` writes, compiled and loaded. */
#ifndef RUN_RUN_H
#define RUN_RUN_H

#include "run/companions.h"
#include "run/kept.h"
#include "run/kernel.h"
#include "run/route.h"

typedef struct Run {
    Job *job;
    const Plan *plan;
    const Plan *for_any_n; /* if not null, the kernel that is compiled to run the plan */
    Kept *kept;            /* empty without --resume */
    Output output;
    Companions companions;
    Route route;
    Compiled compiled;
    RunOutcome outcome; /* filled in on success, and for a failing pivot too */
} Run;

/* Plans the route, and writes nothing. The run must not move. Close it either way. */
bool run_prepare(Job *job, const Plan *plan, Kept *kept, Run *run, Error *error);

DiskSpace run_space(const Run *run);

/* Refuses a run that the disks have no room for. */
bool run_check_space(const Run *run, Error *error);

bool run_perform(Run *run, Error *error);
void run_close(Run *run);

#endif
