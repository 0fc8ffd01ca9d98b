/* Times one generated kernel, named `kernel`, beside BLAS libraries, and checks every result.
 *
 * usage: contest ROUNDS THREADS LIBRARY...
 *
 * The compiler's command line defines CHOLESKY as 0 or 1, and REAL. Each round prints a line of
 * seconds for one call: ours, and then each library's, on whichever triangle it does faster. */
#define _DEFAULT_SOURCE

#include "kernel.h"

#include <dlfcn.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

enum { N = KERNEL_N, M = KERNEL_M, CHECKED_ELEMENTS = 200, POOL_BYTES = 256 << 10, MOST_PEERS = 4 };

typedef void Syrk(const char *uplo, const char *trans, const int *n, const int *m,
                  const REAL *alpha, const REAL *a, const int *lda, const REAL *beta, REAL *c,
                  const int *ldc);
typedef void Potrf(const char *uplo, const int *n, REAL *a, const int *lda, int *info);

/* Ours has no routine. */
typedef struct {
    union {
        void *address;
        Syrk *syrk;
        Potrf *potrf;
    } routine;
    bool upper; /* by rows */
} Contender;

/* Small problems are timed in batches, each call on a fresh copy of the matrix. */
typedef struct {
    REAL *a, *start, *pool;
    size_t copies;
    void *workspace;
} Data;

static void require(bool condition, const char *complaint)
{
    if (!condition) {
        fprintf(stderr, "contest: %s\n", complaint);
        exit(1);
    }
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* On huge pages, as NumPy's arrays are. */
static void *allocate(size_t bytes)
{
    void *memory = NULL;
    require(posix_memalign(&memory, 2 << 20, bytes + 1) == 0, "out of memory");
    (void)madvise(memory, bytes, MADV_HUGEPAGE);
    return memory;
}

static Data data_create(void)
{
    size_t bytes = sizeof(REAL[N][N]), copies = POOL_BYTES / bytes ? POOL_BYTES / bytes : 1;
    Data data = {allocate(sizeof(REAL[N][M])), allocate(bytes), allocate(copies * bytes), copies,
                 allocate(KERNEL_WORKSPACE_BYTES)};
    for (size_t i = 0; i < (size_t)N * M; i++)
        data.a[i] = (REAL)(drand48() - 0.5);
    for (size_t i = 0; i < N; i++)
        for (size_t j = 0; j <= i; j++)
            data.start[i * N + j] = data.start[j * N + i] = (REAL)(i == j ? N : drand48() - 0.5);
    return data;
}

static void call(const Contender *who, const Data *data, REAL *c)
{
    const int n = N, m = M;
    const REAL one = 1;
    const char *uplo = who->upper ? "L" : "U";
    int status = 0;
    if (!who->routine.address)
#if CHOLESKY
        status = kernel(c, N, data->workspace);
#else
        status = kernel(1, data->a, M, 1, c, N, data->workspace);
#endif
    else if (CHOLESKY)
        who->routine.potrf(uplo, &n, c, &n, &status);
    else
        who->routine.syrk(uplo, "T", &n, &m, &one, data->a, &m, &one, c, &n);
    require(status == 0, "a call failed");
}

static double lower(const Contender *who, const REAL *c, size_t i, size_t j)
{
    return who->upper ? c[j * N + i] : c[i * N + j];
}

static void check(const Contender *who, const Data *data, const REAL *c)
{
    double epsilon = sizeof(REAL) > sizeof(float) ? DBL_EPSILON : FLT_EPSILON;
    for (int sample = 0; sample < CHECKED_ELEMENTS; sample++) {
        size_t i = (size_t)lrand48() % N, j = (size_t)lrand48() % (i + 1);
        double error = data->start[i * N + j] - (CHOLESKY ? 0 : lower(who, c, i, j)),
               size = fabs(error);
        for (size_t p = 0; p < (CHOLESKY ? j + 1 : M); p++) {
            double term = CHOLESKY ? -lower(who, c, i, p) * lower(who, c, j, p)
                                   : (double)data->a[i * M + p] * data->a[j * M + p];
            error += term;
            size += fabs(term);
        }
        require(fabs(error) <= 100 * epsilon * (size + fabs(lower(who, c, i, j))),
                "a wrong result");
    }
}

/* Seconds for one call, over at least 20 ms. */
static double measure(const Contender *who, const Data *data, int threads)
{
    /* The last library's threads spin for a while after its call. */
    if (threads > 1)
        nanosleep(&(struct timespec){.tv_nsec = 150000000}, NULL);
    double seconds = 0, calls = 0;
    while (seconds < 0.02) {
        for (size_t copy = 0; copy < data->copies; copy++)
            memcpy(data->pool + copy * N * N, data->start, sizeof(REAL[N][N]));
        double start = now();
        for (size_t copy = 0; copy < data->copies; copy++)
            call(who, data, data->pool + copy * N * N);
        seconds += now() - start;
        calls += (double)data->copies;
    }
    check(who, data, data->pool);
    return seconds / calls;
}

static Contender load_peer(const char *path, const Data *data, int threads)
{
    bool single = sizeof(REAL) == sizeof(float);
    void *library = dlopen(path, RTLD_NOW);
    require(library, "a library is missing");
    void *routine = dlsym(library, CHOLESKY ? (single ? "spotrf_" : "dpotrf_")
                                            : (single ? "ssyrk_" : "dsyrk_"));
    require(routine, "a library lacks the routine");
    double best[2] = {INFINITY, INFINITY};
    for (int trial = 0; trial < 6; trial++)
        best[trial % 2] =
            fmin(best[trial % 2], measure(&(Contender){{routine}, trial % 2}, data, threads));
    return (Contender){{routine}, best[1] < best[0]};
}

int main(int argc, char **argv)
{
    require(argc >= 3 && argc <= 3 + MOST_PEERS, "usage: contest ROUNDS THREADS LIBRARY...");
    int rounds = (int)strtol(argv[1], NULL, 10), threads = (int)strtol(argv[2], NULL, 10);
    Data data = data_create();
    Contender contenders[1 + MOST_PEERS] = {0};
    for (int i = 3; i < argc; i++)
        contenders[i - 2] = load_peer(argv[i], &data, threads);
    measure(contenders, &data, threads);
    for (int round = 0; round < rounds; round++)
        for (int i = 0; i < argc - 2; i++)
            printf("%.6g%c", measure(&contenders[i], &data, threads), i + 3 < argc ? ' ' : '\n');
    return 0;
}
