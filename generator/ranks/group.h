/* The ranks of a run. The first does the run as one process would, and the others wait until it
 * calls the kernel. */
#ifndef RANKS_GROUP_H
#define RANKS_GROUP_H

#include "run/request.h"

/* Starts MPI, and tells whether this is the first rank. */
bool group_join(RankGroup *group);
void group_leave(void);

/* For the other ranks: takes part in each call until the run ends, and returns its status. */
Status group_serve(void);

/* For the first rank: tells the others that the run has ended. */
void group_finish(Status status);

#endif
