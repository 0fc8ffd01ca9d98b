/* The pass that finds what --center, --scale, --missing and `run grm` do to each row or column. */
#ifndef RUN_STATISTICS_H
#define RUN_STATISTICS_H

#include "run/job.h"
#include "run/outcome.h"

/* Whether the operand is standardised. */
bool statistics_apply(const Job *job, const Problem *problem, int operand);

/* Whether each row of its file has a Statistic, and not each column. */
bool statistics_are_of_rows(const Job *job, const Problem *problem);

/* Fills the `statistics` of a standardised matrix from its `source`, and adds to the tally. */
bool pass_statistics(const Job *job, int operand, const Matrix *standardised,
                     Requirement requirement, Tally *tally, Error *error);

#endif
