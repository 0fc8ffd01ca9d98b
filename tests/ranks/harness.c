/* Calls the kernel on a.bin and c.bin, and prints each rank's status and counts.
 * Its argument is a rank whose store fails, and after how many transfers. */
#include "kernel.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    tg_store plain;
    long *left;
} Failing;

static int read_or_fail(void *user, const tg_tile *tile)
{
    const Failing *it = user;
    return --*it->left == 0 || it->plain.read(it->plain.user, tile);
}

static int write_or_fail(void *user, const tg_tile *tile)
{
    const Failing *it = user;
    return --*it->left == 0 || it->plain.write(it->plain.user, tile);
}

static tg_store open_store(const char *path, tg_mpi_file *file, Failing *failing)
{
    if (MPI_File_open(MPI_COMM_WORLD, path, MPI_MODE_RDWR, MPI_INFO_NULL, &file->handle) ||
        MPI_File_set_atomicity(file->handle, 1))
        MPI_Abort(MPI_COMM_WORLD, 1);
    failing->plain = tg_mpi_file_store(file);
    return (tg_store){.read = read_or_fail, .write = write_or_fail, .user = failing};
}

int main(int argc, char **argv)
{
    int rank = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    long left = argc > 2 && strtol(argv[1], NULL, 10) == rank ? strtol(argv[2], NULL, 10) : 0;
    tg_mpi_file a_file = {.ld = LDA}, c_file = {.ld = KERNEL_N};
    Failing a_user = {.left = &left}, c_user = {.left = &left};
    const tg_store a = open_store("a.bin", &a_file, &a_user),
                   c = open_store("c.bin", &c_file, &c_user);
    tg_call call = {0};
#if CHOLESKY
    int status = kernel_mpi(MPI_COMM_WORLD, &a, &c, &call);
#elif defined(KERNEL_M)
    int status = kernel_mpi(MPI_COMM_WORLD, KERNEL_ALPHA, &a, KERNEL_BETA, &c, &call);
#else
    int status = kernel_mpi(MPI_COMM_WORLD, M, KERNEL_ALPHA, &a, KERNEL_BETA, &c, &call);
#endif
    printf("%d %d %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 "\n", rank, status,
           call.counted.loads, call.counted.stores, call.sent, call.received,
           call.counted.peak_words);
    MPI_File_close(&a_file.handle);
    MPI_File_close(&c_file.handle);
    MPI_Finalize();
    return 0;
}
