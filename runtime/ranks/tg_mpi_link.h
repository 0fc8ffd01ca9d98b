/* A link on a communicator. For generated code. */
#ifndef TG_MPI_LINK_H
#define TG_MPI_LINK_H

#include "tg_link.h"

#include <mpi.h>

typedef struct {
    tg_link link;
    MPI_Comm comm;
    MPI_Request *request;
    size_t requests, room;
} tg_mpi_link;

/* All ranks call these together. The link has a communicator of its own, on which a failure of MPI
 * ends the job: nothing else could tell the other ranks. */
tg_link *tg_mpi_link_open(tg_mpi_link *link, MPI_Comm comm);
void tg_mpi_link_close(tg_mpi_link *link);

#endif
