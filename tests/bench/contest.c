/* Times one generated kernel, named `kernel`, beside its peers.
 *
 * usage: contest ROUNDS THREADS PEER...
 *
 * A peer is a library with a list of `ways`, or LIBRARY=PATTERN for one that has BLAS's interface.
 * There, the * of the pattern stands for the routine's name.
 *
 * Each round prints a line of seconds for one call: ours, and then each peer's, in the way that it
 * does fastest. A peer gets inf if it lacks the routine, or if its result differs from ours. */
#define _DEFAULT_SOURCE

#include "base/clock.h"
#include "call.h"
#include "routines.h"

#include <dlfcn.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

enum { POOL_BYTES = 256 << 10, MOST_PEERS = 8, STORAGES = 4, MOST_TRIALS = 3 };

typedef struct {
    PeerWay way; /* Ours has no call. */
    union {
        void *symbol;
        void (*address)(void);
    } routine;
    bool is_absent;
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
    const PeerWay way = who->way;
    KernelArguments it = {.alpha = 1, .beta = 1};
    for (int i = 0; i < OPERANDS; i++) {
        it.array[i] = data->operand[way.storage.general_by_columns][i];
        it.ld[i] = columns_of(i);
    }
    for (size_t copy = 0; copy < data->copies; copy++)
        memcpy(data->pool + copy * words_of(LAST), it.array[LAST], words_of(LAST) * sizeof(REAL));
    if (way.before)
        way.before(it.array);
    const double start = seconds_now();
    for (size_t copy = 0; copy < data->copies; copy++) {
        it.array[LAST] = data->pool + copy * words_of(LAST);
        int status = way.call ? way.call(who->routine.address, way.storage, it.array, data->scratch)
                              : call_on_arrays(&it, data->workspace);
        require(status == 0, "a call failed");
    }
    const double seconds = seconds_now() - start;
    if (way.after)
        way.after(data->pool);
    return seconds;
}

/* An element that is small by cancellation is judged by its neighbours in the row. */
static bool agrees(const Contender *who, const ContestData *data)
{
    const double epsilon = sizeof(REAL) > sizeof(float) ? DBL_EPSILON : FLT_EPSILON;
    const bool is_triangle = kind_of(LAST) == KIND_TRIANGLE;
    const bool by_columns =
        is_triangle ? who->way.storage.triangle_by_columns : who->way.storage.general_by_columns;
    for (size_t i = 0; i < N; i++) {
        const size_t count = is_triangle ? i + 1 : M;
        const REAL *ours = data->ours + i * columns_of(LAST);
        double mean = 0;
        for (size_t j = 0; j < count; j++)
            mean += fabs((double)ours[j]) / (double)count;
        for (size_t j = 0; j < count; j++) {
            const double theirs = data->pool[by_columns ? j * N + i : i * columns_of(LAST) + j];
            if (!(fabs(theirs - ours[j]) <= 1000 * epsilon * (fabs(theirs) + mean)))
                return false;
        }
    }
    return true;
}

/* Seconds for one call, over at least 2 ms. The first calls only warm the caches, unless they take
 * so long that a cold start, of up to a millisecond, does not show. */
static double measure(const Contender *who, const ContestData *data, int threads)
{
    if (who->is_absent)
        return INFINITY;
    /* The last library's threads spin for a while after its call. */
    if (threads > 1)
        nanosleep(&(struct timespec){.tv_nsec = 150000000}, NULL);
    double seconds = run_batch(who, data), calls = (double)data->copies;
    if (seconds < 0.1)
        seconds = calls = 0;
    while (seconds < 0.002) {
        seconds += run_batch(who, data);
        calls += (double)data->copies;
    }
    return agrees(who, data) ? seconds / calls : INFINITY;
}

static Contender fastest_way(Contender peer, const PeerWay *ways, const ContestData *data,
                             int threads)
{
    Contender best = peer;
    double least = INFINITY;
    for (int trial = 0; trial < MOST_TRIALS && (trial == 0 || least < 0.05); trial++) {
        for (const PeerWay *way = ways; way->call; way++) {
            peer.way = *way;
            const double seconds = measure(&peer, data, threads);
            best = seconds < least ? peer : best;
            least = fmin(least, seconds);
        }
    }
    best.is_absent = isinf(least);
    return best;
}

static Contender load_peer(char *path, const ContestData *data, int threads)
{
    char *pattern = strchr(path, '='), name[64];
    if (pattern)
        *pattern++ = '\0';
    void *library = dlopen(path, RTLD_NOW);
    require(library, "a library is missing");
    if (!pattern)
        return fastest_way((Contender){0}, dlsym(library, "ways"), data, threads);
    const PeerRoutine *routine = peer_routine();
    const int head = (int)strcspn(pattern, "*");
    snprintf(name, sizeof name, "%.*s%c%s%s", head, pattern,
             sizeof(REAL) > sizeof(float) ? 'd' : 's', routine->name, pattern + head + 1);
    Contender peer = {.routine.symbol = dlsym(library, name)};
    peer.is_absent = !peer.routine.symbol;
    PeerWay ways[STORAGES + 1] = {0}, *next = ways;
    for (int storage = 0; storage < STORAGES; storage++)
        if (storage & 2 ? routine->general_by_columns : routine->general_by_rows)
            *next++ = (PeerWay){routine->call, .storage = {storage & 1, storage & 2}};
    return fastest_way(peer, ways, data, threads);
}

int main(int argc, char **argv)
{
    require(argc > 3 && argc <= 3 + MOST_PEERS, "usage: contest ROUNDS THREADS PEER...");
    int rounds = (int)strtol(argv[1], NULL, 10), threads = (int)strtol(argv[2], NULL, 10);
    ContestData data = data_create();
    Contender contenders[1 + MOST_PEERS] = {0};
    run_batch(contenders, &data);
    memcpy(data.ours, data.pool, words_of(LAST) * sizeof(REAL));
    for (int i = 3; i < argc; i++)
        contenders[i - 2] = load_peer(argv[i], &data, threads);
    for (int round = 0; round < rounds; round++)
        for (int i = 0; i < argc - 2; i++)
            printf("%.6g%c", measure(&contenders[i], &data, threads), i + 3 < argc ? ' ' : '\n');
    return 0;
}
