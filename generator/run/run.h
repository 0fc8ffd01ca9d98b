/* Runs a kernel from file to file: the same C that `emit` writes, compiled and loaded. */
#ifndef RUN_RUN_H
#define RUN_RUN_H

#include "plan/plan.h"
#include "run/matrix.h"

typedef struct {
    Matrix input;
    Matrix earlier; /* the output's earlier value, which beta scales; else closed */
    const char *output_path;
    bool one_triangle;          /* leave zeros in SYRK's other triangle */
    const char *scratch_folder; /* or null for the output's */
    Access access;
} Job;

typedef struct {
    tg_counters counted;
    uint64_t bytes_read, bytes_written;
    bool tiled; /* whether a scratch file was used */
    double seconds;
    int info;
    double logdet;
} Outcome;

/* Opens the job's files, and gives `problem` their shape, type and layout. Close it either way. */
bool job_open(Job *job, const char *input_path, Problem *problem, Error *error);
void job_close(Job *job);

/* Fills in `outcome` on success, and for a failing pivot too. */
bool job_run(Job *job, const Plan *plan, Outcome *outcome, Error *error);

#endif
