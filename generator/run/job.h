/* The files of a run, and the problem that they make. */
#ifndef RUN_JOB_H
#define RUN_JOB_H

#include "kernels/operands.h"
#include "run/input.h"
#include "run/request.h"

typedef struct {
    RunRequest request;
    Format format;       /* of the output */
    bool raw_by_columns; /* --layout, which the problem's own no longer shows */
    /* One for each operand. The one that beta scales stays closed if beta is 0. */
    Input input[MOST_OPERANDS];
    bool writes_vector; /* whether the output is a 1-D array */
    bool writes_names;
    SideNames row_names, column_names; /* of the result, where the inputs have any */
    char *folder;                      /* for scratch files */
    FileAccess access;
} Job;

/* Opens the files, and gives `problem` their shape, type and orders. Any n and m that it has are
 * the user's, and otherwise -1. The job must not move. Close it either way. */
bool job_open(const RunRequest *request, Problem *problem, Job *job, Error *error);
void job_close(Job *job);

bool job_reads(const Job *job, int operand);

#endif
