/* usage: race ROUNDS CONTENDER...
 * Times contenders in turn on the ranks, checks each result, and prints a line of seconds a round.
 * A contender is `trigen`, or ScaLAPACK as ROWS,COLUMNS,BLOCK,UPLO,TRANS. */
#include "kernel.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void Cblacs_get(int context, int what, int *value);
void Cblacs_gridinit(int *context, const char *order, int rows, int columns);
void Cblacs_gridinfo(int context, int *rows, int *columns, int *row, int *column);
void Cblacs_gridexit(int context);
int numroc_(const int *n, const int *block, const int *own, const int *first, const int *all);
void pdsyrk_(const char *uplo, const char *trans, const int *n, const int *k, const double *alpha,
             const double *a, const int *ia, const int *ja, const int *a_layout, const double *beta,
             double *c, const int *ic, const int *jc, const int *c_layout);
void pdpotrf_(const char *uplo, const int *n, double *a, const int *ia, const int *ja,
              const int *layout, int *info, size_t uplo_length);

static const int N = KERNEL_N, ZERO = 0, ONE = 1;

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "race: %s\n", what);
    MPI_Abort(MPI_COMM_WORLD, 1);
    abort();
}

/* Both inputs give results that are exact, and known in closed form. */
static double input(int i, int j)
{
    return CHOLESKY ? (i < j ? i : j) + 1 : i % 7 + (j % 2 ? 1 : -1) * (i % 5);
}

static double result(int i, int j)
{
    return CHOLESKY ? 1 : (double)N * ((i % 7) * (j % 7) + (i % 5) * (j % 5));
}

static double *filled(size_t words, double value)
{
    double *data = malloc(words * sizeof *data);
    require(data != NULL, "out of memory");
    for (size_t i = 0; i < words; i++)
        data[i] = value;
    return data;
}

static double together(void)
{
    MPI_Barrier(MPI_COMM_WORLD);
    return MPI_Wtime();
}

static void require_all(long right)
{
    MPI_Allreduce(MPI_IN_PLACE, &right, 1, MPI_LONG, MPI_SUM, MPI_COMM_WORLD);
    require(right == (long)N * (N + 1) / 2, "a result is wrong");
}

/* The time includes copying the tiles in and out, which ScaLAPACK is spared. */
static double time_trigen(void)
{
    const size_t n = (size_t)N;
    double *a = filled(n * n, 0), *c = filled(n * n, -1);
    void *workspace = filled(KERNEL_WORKSPACE_BYTES / sizeof(double) + 8, 1);
    for (size_t at = 0; at < n * n; at++)
        a[at] = input((int)(at / n), (int)(at % n));
    const tg_store from = tg_memory_store(a, n), to = tg_memory_store(c, n);
    tg_call call = {.workspace = (char *)workspace + (64 - (uintptr_t)workspace % 64) % 64};
    const double start = together();
#if CHOLESKY
    int status = kernel_mpi(MPI_COMM_WORLD, &from, &to, &call);
#else
    int status = kernel_mpi(MPI_COMM_WORLD, 1, &from, 0, &to, &call);
#endif
    const double seconds = together() - start;
    require(status == 0, tg_status_text(status));
    long right = 0;
    for (int i = 0; i < N; i++)
        for (int j = 0; j <= i; j++)
            right += c[(size_t)i * n + (size_t)j] == result(i, j);
    require_all(right);
    free(a);
    free(c);
    free(workspace);
    return seconds;
}

typedef struct {
    int ranks, own, count; /* along the rows, or the columns */
} Axis;

typedef struct {
    Axis down, across;
    int context, block;
    char uplo, trans;
} Grid;

static int next_number(char **text)
{
    int number = (int)strtol(*text, text, 10);
    require(*(*text)++ == ',', "a contender is malformed");
    return number;
}

static Grid open_grid(char *text)
{
    Grid grid = {0};
    grid.down.ranks = next_number(&text);
    grid.across.ranks = next_number(&text);
    grid.block = next_number(&text);
    require(strlen(text) == 3, "a contender is malformed");
    grid.uplo = text[0];
    grid.trans = text[2];
    Cblacs_get(0, 0, &grid.context);
    Cblacs_gridinit(&grid.context, "R", grid.down.ranks, grid.across.ranks);
    Cblacs_gridinfo(grid.context, &grid.down.ranks, &grid.across.ranks, &grid.down.own,
                    &grid.across.own);
    grid.down.count = numroc_(&N, &grid.block, &grid.down.own, &ZERO, &grid.down.ranks);
    grid.across.count = numroc_(&N, &grid.block, &grid.across.own, &ZERO, &grid.across.ranks);
    return grid;
}

static int global(const Grid *grid, const Axis *axis, size_t local)
{
    return ((int)local / grid->block * axis->ranks + axis->own) * grid->block +
           (int)local % grid->block;
}

static double time_scalapack(char *text)
{
    const Grid grid = open_grid(text);
    const size_t ld = (size_t)grid.down.count, words = ld * (size_t)grid.across.count;
    const int layout[] = {1, grid.context, N, N, grid.block, grid.block, 0, 0, grid.down.count};
    double *a = filled(words, 0), *c = CHOLESKY ? a : filled(words, -1);
    for (size_t at = 0; at < words; at++) {
        int i = global(&grid, &grid.down, at % ld), j = global(&grid, &grid.across, at / ld);
        a[at] = grid.trans == 'T' ? input(j, i) : input(i, j);
    }
    int info = 0;
    const double start = together();
    if (CHOLESKY)
        pdpotrf_(&grid.uplo, &N, a, &ONE, &ONE, layout, &info, 1);
    else
        pdsyrk_(&grid.uplo, &grid.trans, &N, &N, &(double){1}, a, &ONE, &ONE, layout, &(double){0},
                c, &ONE, &ONE, layout);
    const double seconds = together() - start;
    long right = 0;
    for (size_t at = 0; at < words; at++) {
        int i = global(&grid, &grid.down, at % ld), j = global(&grid, &grid.across, at / ld);
        right += (grid.uplo == 'L' ? i >= j : i <= j) && c[at] == result(i, j);
    }
    require_all(info == 0 ? right : 0);
    if (c != a)
        free(c);
    free(a);
    Cblacs_gridexit(grid.context);
    return seconds;
}

int main(int argc, char **argv)
{
    int rank = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    require(argc > 2, "usage: race ROUNDS CONTENDER...");
    for (long round = strtol(argv[1], NULL, 10); round > 0; round--) {
        for (int i = 2; i < argc; i++) {
            double seconds =
                strcmp(argv[i], "trigen") == 0 ? time_trigen() : time_scalapack(argv[i]);
            if (rank == 0)
                printf("%.6f%c", seconds, i + 1 < argc ? ' ' : '\n');
        }
    }
    MPI_Finalize();
    return 0;
}
