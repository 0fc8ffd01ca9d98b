/* Plans and runs, as the user reads them on stdout. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "order/order.h"
#include "run/outcome.h"

void report_plan(const Plan *plan);
void report_ranks(const Plan *plan); /* the part of that for a plan with ranks */
void report_run(const Plan *plan, const RunOutcome *outcome);

/* `outcome` is null for a plan that has not run. */
void report_json(const Plan *plan, const RunOutcome *outcome);

/* For --dry-run. `steps` lists what the run would do, in words. */
void report_dry_run(const Plan *plan, const char *steps, DiskSpace space);
void report_dry_run_json(const Plan *plan, DiskSpace space);

/* Whether a kernel's streamed words are those of A alone, which `loads_a` then reports. */
bool report_has_loads_a(const Kernel *kernel);

/* Says on stderr why the plan gave way to square tiles, if it did. The plan may be null. */
void report_fallback(const Plan *plan);

/* The traffic of a legal order, beside that of `plan`. */
void report_order(const Plan *plan, const Traffic *traffic);

/* Writes an SVG file. */
bool report_picture(const Plan *plan, const char *path, Error *error);

typedef struct {
    Problem problem;
    bool over_budget; /* and not over n */
    const int64_t *value;
    size_t count;
} Sweep;

/* Prints CSV, and draws it too unless `picture` is null. */
bool report_sweep(const Sweep *sweep, const char *picture, Error *error);

#endif
