/* `run grm` is a SYRK on standardised genotypes, over the number of variants. */
#ifndef RUN_RELATIONSHIPS_H
#define RUN_RELATIONSHIPS_H

#include "run/job.h"

/* Sets the problem's alpha, and tells the user of the samples and variants that are set aside. */
bool relationships_prepare(Job *job, Problem *problem, Error *error);

/* The terms of each sum: all columns, but for any variants that are set aside. */
int64_t relationships_terms(const Job *job, const Problem *problem);

#endif
