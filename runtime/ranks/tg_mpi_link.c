#include "tg_mpi_link.h"

#include "tg_kernel.h"

#include <stdlib.h>
#include <string.h>

static MPI_Request *next_request(tg_mpi_link *link)
{
    if (link->requests == link->room) {
        link->room = 2 * link->room + 64;
        MPI_Request *larger = realloc(link->request, link->room * sizeof(MPI_Request));
        if (!larger) {
            MPI_Abort(link->comm, MPI_ERR_NO_MEM);
            abort();
        }
        link->request = larger;
    }
    return &link->request[link->requests++];
}

static void begin_send(tg_link *base, const void *data, size_t bytes, int to)
{
    tg_mpi_link *link = (tg_mpi_link *)base;
    MPI_Isend(data, (int)bytes, MPI_BYTE, to, 0, link->comm, next_request(link));
}

static void begin_receive(tg_link *base, void *data, size_t bytes, int from)
{
    tg_mpi_link *link = (tg_mpi_link *)base;
    MPI_Irecv(data, (int)bytes, MPI_BYTE, from, 0, link->comm, next_request(link));
}

static void complete(tg_link *base)
{
    tg_mpi_link *link = (tg_mpi_link *)base;
    MPI_Waitall((int)link->requests, link->request, MPI_STATUSES_IGNORE);
    link->requests = 0;
}

/* Each error is a bit, and only one rank has a pivot, so a bitwise or gathers them. */
static int agree(tg_link *base, int status, double *pivot)
{
    tg_mpi_link *link = (tg_mpi_link *)base;
    enum { ERRORS, PIVOT, VALUE, WORDS };
    uint64_t word[WORDS] = {[ERRORS] = status < 0 ? (uint64_t)1 << -status : 0};
    if (status > 0) {
        word[PIVOT] = (uint64_t)status;
        memcpy(&word[VALUE], pivot, sizeof *pivot);
    }
    MPI_Allreduce(MPI_IN_PLACE, word, WORDS, MPI_UINT64_T, MPI_BOR, link->comm);
    complete(base);
    if (word[ERRORS])
        return -__builtin_ctzll(word[ERRORS]);
    if (word[PIVOT])
        memcpy(pivot, &word[VALUE], sizeof *pivot);
    return (int)word[PIVOT];
}

TG_SHARED tg_link *tg_mpi_link_open(tg_mpi_link *link, MPI_Comm comm)
{
    *link = (tg_mpi_link){
        .link = {
            .send = begin_send, .receive = begin_receive, .complete = complete, .agree = agree}};
    if (MPI_Comm_dup(comm, &link->comm) != MPI_SUCCESS)
        MPI_Abort(comm, MPI_ERR_COMM);
    MPI_Comm_set_errhandler(link->comm, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(link->comm, &link->link.rank);
    MPI_Comm_size(link->comm, &link->link.ranks);
    return &link->link;
}

TG_SHARED void tg_mpi_link_close(tg_mpi_link *link)
{
    MPI_Comm_free(&link->comm);
    free(link->request);
}
