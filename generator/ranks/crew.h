/* The ranks of a run: the first leads, and the others wait for its orders. */
#ifndef RANKS_CREW_H
#define RANKS_CREW_H

#include "run/request.h"

/* Starts MPI, and tells whether this rank leads. */
bool crew_join(Crew *crew);
void crew_leave(void);

/* Follows orders until it is dismissed, and returns the status that it was given then. */
Status crew_serve(void);
void crew_dismiss(Status status);

#endif
