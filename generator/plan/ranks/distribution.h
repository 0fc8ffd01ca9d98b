/* A plan for several ranks is an ordinary one, for their memories together. Each of its blocks is a
 * round, in which all ranks take part: tg_distribution.h gives each of its tiles an owner. */
#ifndef PLAN_RANKS_DISTRIBUTION_H
#define PLAN_RANKS_DISTRIBUTION_H

#include "plan/ranks/count.h"

/* For a problem with ranks. The plan's peak is then that of the fullest rank. */
Plan *distribution_plan(const Problem *problem, Error *error);

/* Whether ranks read from the result's store what other ranks have written to it. */
bool distribution_reads_back(const Plan *plan);

#endif
