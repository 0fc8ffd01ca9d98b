/* The files that go with a packed triangle: its list of samples; and GCTA's counts of variants, or
 * the mark of a factor. */
#ifndef RUN_COMPANIONS_H
#define RUN_COMPANIONS_H

#include "run/job.h"
#include "run/output.h"

/* Zero is none. */
typedef struct {
    Output file[2];
    int count;
    char *stale[2]; /* those of an earlier matrix of that name, which this one lacks; or null */
} Companions;

/* Finds those that the job's output has, and makes nothing. Close them either way. */
bool companions_locate(const Job *job, const Problem *problem, Companions *companions,
                       Error *error);

bool companions_write(Job *job, const Problem *problem, Companions *companions, Error *error);

/* All files are on the disk before any takes the place of an old one, and `matrix` does so last. */
bool companions_commit(Companions *companions, Output *matrix, Error *error);

void companions_close(Companions *companions);

#endif
