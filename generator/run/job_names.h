/* The names of a job's rows and columns. */
#ifndef RUN_JOB_NAMES_H
#define RUN_JOB_NAMES_H

#include "run/job.h"

/* Compares the names along any two sides that stand for the same size, and finds the result's. */
bool job_match_names(Job *job, const Problem *problem, Error *error);

#endif
