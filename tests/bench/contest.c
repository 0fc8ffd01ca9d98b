/* Times one generated kernel, named `kernel`, beside BLAS libraries. Each library's result must
 * agree with ours.
 *
 * usage: contest ROUNDS THREADS LIBRARY...
 *
 * Each round prints a line of seconds for one call: ours, and then each library's, on whichever
 * storage of the operands it does fastest. */
#define _DEFAULT_SOURCE

#include "routines.h"

#include <dlfcn.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

enum { POOL_BYTES = 256 << 10, MOST_PEERS = 4, STORAGES = 4, TRIALS = 3 };

/* Ours has no routine. */
typedef struct {
    union {
        void *symbol;
        void (*address)(void);
    } routine;
    PeerStorage storage;
} Contender;

/* Small problems are timed in batches, each call on a fresh copy of the last operand. */
typedef struct {
    REAL *operand[2][3]; /* by rows, and by columns */
    REAL *pool, *ours, *scratch;
    size_t copies;
    void *workspace;
} ContestData;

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

static size_t rows_of(int operand)
{
    return kind_of(operand) == KIND_WEIGHTS ? 1 : N;
}

static size_t columns_of(int operand)
{
    return kind_of(operand) == KIND_TRIANGLE ? (size_t)N : (size_t)M;
}

static size_t words_of(int operand)
{
    return rows_of(operand) * columns_of(operand);
}

/* A triangle is stored as a whole symmetric matrix, with a diagonal that dominates. */
static void fill(ContestData *data, int operand)
{
    const size_t rows = rows_of(operand), columns = columns_of(operand);
    const bool is_triangle = kind_of(operand) == KIND_TRIANGLE;
    REAL *by_rows = data->operand[0][operand] = allocate(words_of(operand) * sizeof(REAL));
    for (size_t i = 0; i < words_of(operand); i++)
        by_rows[i] = (REAL)(drand48() + (kind_of(operand) == KIND_WEIGHTS ? 0.5 : -0.5));
    for (size_t i = 0; i < rows && is_triangle; i++)
        for (size_t j = 0; j <= i; j++)
            by_rows[j * N + i] = i == j ? N : by_rows[i * N + j];
    REAL *by_columns = data->operand[1][operand] =
        is_triangle ? by_rows : allocate(words_of(operand) * sizeof(REAL));
    for (size_t i = 0; i < rows && !is_triangle; i++)
        for (size_t j = 0; j < columns; j++)
            by_columns[j * rows + i] = by_rows[i * columns + j];
}

static ContestData data_create(void)
{
    const size_t bytes = words_of(LAST) * sizeof(REAL);
    const size_t copies = bytes < POOL_BYTES ? POOL_BYTES / bytes : 1;
    ContestData data = {.pool = allocate(copies * bytes),
                        .ours = allocate(bytes),
                        .scratch = allocate(sizeof(REAL[N][M])),
                        .copies = copies,
                        .workspace = allocate(KERNEL_WORKSPACE_BYTES)};
    for (int i = 0; i < OPERANDS; i++)
        fill(&data, i);
    return data;
}

/* Seconds for a call on each copy. */
static double run_batch(const Contender *who, const ContestData *data)
{
    const PeerRoutine *routine = peer_routine();
    KernelArguments it = {.alpha = 1, .beta = 1};
    for (int i = 0; i < OPERANDS; i++) {
        it.array[i] = data->operand[who->storage.general_by_columns][i];
        it.ld[i] = columns_of(i);
    }
    for (size_t copy = 0; copy < data->copies; copy++)
        memcpy(data->pool + copy * words_of(LAST), it.array[LAST], words_of(LAST) * sizeof(REAL));
    const double start = now();
    for (size_t copy = 0; copy < data->copies; copy++) {
        it.array[LAST] = data->pool + copy * words_of(LAST);
        int status = who->routine.symbol ? routine->call(who->routine.address, who->storage,
                                                         it.array, data->scratch)
                                         : call_on_arrays(&it, data->workspace);
        require(status == 0, "a call failed");
    }
    return now() - start;
}

/* An element that is small by cancellation is judged by its neighbours in the row. */
static void check(const Contender *who, const ContestData *data)
{
    const double epsilon = sizeof(REAL) > sizeof(float) ? DBL_EPSILON : FLT_EPSILON;
    const bool is_triangle = kind_of(LAST) == KIND_TRIANGLE;
    const bool by_columns =
        is_triangle ? who->storage.triangle_by_columns : who->storage.general_by_columns;
    for (size_t i = 0; i < N; i++) {
        const size_t count = is_triangle ? i + 1 : M;
        const REAL *ours = data->ours + i * columns_of(LAST);
        double mean = 0;
        for (size_t j = 0; j < count; j++)
            mean += fabs((double)ours[j]) / (double)count;
        for (size_t j = 0; j < count; j++) {
            const double theirs = data->pool[by_columns ? j * N + i : i * columns_of(LAST) + j];
            require(fabs(theirs - ours[j]) <= 1000 * epsilon * (fabs(theirs) + mean),
                    "the results differ");
        }
    }
}

/* Seconds for one call, over at least 20 ms. */
static double measure(const Contender *who, const ContestData *data, int threads)
{
    /* The last library's threads spin for a while after its call. */
    if (threads > 1)
        nanosleep(&(struct timespec){.tv_nsec = 150000000}, NULL);
    double seconds = 0, calls = 0;
    while (seconds < 0.02) {
        seconds += run_batch(who, data);
        calls += (double)data->copies;
    }
    check(who, data);
    return seconds / calls;
}

static Contender fastest_storage(Contender peer, const ContestData *data, int threads)
{
    const PeerRoutine *routine = peer_routine();
    Contender best = peer;
    double least = INFINITY;
    for (int trial = 0; trial < TRIALS * STORAGES; trial++) {
        peer.storage = (PeerStorage){trial & 1, trial & 2};
        if (!(trial & 2 ? routine->general_by_columns : routine->general_by_rows))
            continue;
        const double seconds = measure(&peer, data, threads);
        if (seconds < least) {
            least = seconds;
            best = peer;
        }
    }
    return best;
}

static Contender load_peer(const char *path)
{
    char name[16];
    snprintf(name, sizeof name, "%c%s_", sizeof(REAL) > sizeof(float) ? 'd' : 's',
             peer_routine()->name);
    void *library = dlopen(path, RTLD_NOW);
    require(library, "a library is missing");
    const Contender peer = {.routine.symbol = dlsym(library, name)};
    require(peer.routine.symbol, "a library lacks the routine");
    return peer;
}

int main(int argc, char **argv)
{
    require(argc > 3 && argc <= 3 + MOST_PEERS, "usage: contest ROUNDS THREADS LIBRARY...");
    int rounds = (int)strtol(argv[1], NULL, 10), threads = (int)strtol(argv[2], NULL, 10);
    ContestData data = data_create();
    Contender contenders[1 + MOST_PEERS] = {0};
    run_batch(contenders, &data);
    memcpy(data.ours, data.pool, words_of(LAST) * sizeof(REAL));
    for (int i = 3; i < argc; i++)
        contenders[i - 2] = fastest_storage(load_peer(argv[i]), &data, threads);
    measure(contenders, &data, threads);
    for (int round = 0; round < rounds; round++)
        for (int i = 0; i < argc - 2; i++)
            printf("%.6g%c", measure(&contenders[i], &data, threads), i + 3 < argc ? ' ' : '\n');
    return 0;
}
