/* The files of a run, and the problem that they make. */
#ifndef RUN_JOB_H
#define RUN_JOB_H

#include "run/input.h"
#include "run/request.h"

typedef struct {
    Request request;
    Format format;       /* of the output */
    bool raw_by_columns; /* --layout, which the problem's own no longer shows */
    Input input;
    Input second; /* the right-hand sides, or the output's earlier value that beta scales; or closed
                   */
    Access access;
} Job;

/* Opens the files, and gives `problem` their shape, type and layout. Any n and m that it has are
 * the user's, and otherwise -1. The job must not move. Close it either way. */
bool job_open(const Request *request, Problem *problem, Job *job, Error *error);
void job_close(Job *job);

/* The triangle that the kernel works on. */
Part job_triangle(const Problem *problem);

#endif
