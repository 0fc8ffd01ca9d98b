/* The log-determinant of a covariance matrix that no rank ever holds whole. Each rank computes the
 * tiles that it is asked for, and keeps only its part of the factor's diagonal. */
#include "chol.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static const double CORRELATION = 0.9;

static int compute_tile(void *user, const tg_tile *tile)
{
    (void)user;
    for (size_t y = 0; y < tile->lines; y++) {
        double *line = (double *)tile->data + y * tile->stride;
        for (size_t x = 0; x < tile->length; x++)
            line[x] = pow(CORRELATION, (double)(tile->line + y - (tile->position + x)));
    }
    return 0;
}

static int add_logarithms(void *sum, const tg_tile *tile)
{
    for (size_t y = 0; y < tile->lines; y++) {
        const uint64_t x = tile->line + y - tile->position;
        if (x < tile->length)
            *(double *)sum += 2 * log(((const double *)tile->data)[y * tile->stride + x]);
    }
    return 0;
}

int main(int argc, char **argv)
{
    int rank = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);

    double logdet = 0;
    const tg_store covariance = {.read = compute_tile};
    const tg_store factor = {.write = add_logarithms, .user = &logdet};
    const int status = chol_mpi(MPI_COMM_WORLD, &covariance, &factor, NULL);
    MPI_Allreduce(MPI_IN_PLACE, &logdet, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);

    const double expected = (CHOL_N - 1) * log(1 - CORRELATION * CORRELATION);
    if (rank == 0 && status != 0)
        fprintf(stderr, "on %d ranks: %s\n", CHOL_RANKS, tg_status_text(status));
    else if (rank == 0)
        printf("log det %.6f, and in closed form %.6f; the ranks sent %" PRIu64 " words\n", logdet,
               expected, (uint64_t)CHOL_SENT);
    MPI_Finalize();
    return status == 0 && fabs(logdet - expected) < 1e-6 ? 0 : 1;
}
