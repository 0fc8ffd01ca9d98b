/* Times a kernel's single calls on one thread, and then the same work as a batch if BATCH is
 * defined, or else with a kept team of two. Each round prints the first time over the second. */
#define _DEFAULT_SOURCE

#include "base/clock.h"
#include "call.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef BATCH
enum { COUNT = 10000 };
#else
enum { COUNT = 8 };
#endif

enum { ROUNDS = 101, N = KERNEL_N, M = KERNEL_M };

typedef struct {
    REAL *given[OPERANDS], *result, *expected;
    void *workspace;
    struct tg_team *team;
} CallData;

static size_t columns_of(int operand)
{
    return kind_of(operand) == KIND_TRIANGLE ? (size_t)N : (size_t)M;
}

static size_t words_of(int operand)
{
    return N * columns_of(operand);
}

static void *allocate(size_t bytes)
{
    void *memory = NULL;
    if (posix_memalign(&memory, 64, bytes) != 0)
        abort();
    return memory;
}

static REAL *filled(int operand)
{
    REAL *words = allocate(COUNT * words_of(operand) * sizeof(REAL));
    for (size_t i = 0; i < COUNT * words_of(operand); i++)
        words[i] = kind_of(operand) == KIND_TRIANGLE && i % words_of(operand) % (N + 1) == 0
                       ? N
                       : (REAL)(drand48() - 0.5);
    return words;
}

static int call_each(const CallData *data, struct tg_team *team)
{
    int status = 0;
    for (size_t i = 0; i < COUNT; i++) {
        KernelArguments it = {.alpha = 1, .beta = 1};
        tg_store store[OPERANDS];
        for (int k = 0; k < OPERANDS; k++) {
            it.array[k] = (k == LAST ? data->result : data->given[k]) + i * words_of(k);
            it.ld[k] = columns_of(k);
            store[k] = (tg_store){.memory = it.array[k], .ld = it.ld[k]};
            it.result = it.store[k] = &store[k];
        }
#ifdef BATCH
        (void)team;
        status |= call_on_arrays(&it, data->workspace);
#else
        status |= call_on_stores(
            &it, &(tg_call){.workspace = data->workspace, .team = team, .threads = 1});
#endif
    }
    return status;
}

static int call_together(const CallData *data)
{
#if !defined(BATCH)
    return call_each(data, data->team);
#elif OPERANDS == 1
    return kernel_batch(COUNT, data->result, N, words_of(0), NULL, data->workspace);
#else
    return kernel_batch(COUNT, data->given[0], N, words_of(0), data->result, M, words_of(1), NULL,
                        data->workspace);
#endif
}

static double seconds(const CallData *data, int together)
{
    memcpy(data->result, data->given[LAST], COUNT * words_of(LAST) * sizeof(REAL));
    const double start = seconds_now();
    if (together ? call_together(data) : call_each(data, NULL))
        abort();
    return seconds_now() - start;
}

int main(void)
{
    CallData data = {.result = filled(LAST),
                     .expected = filled(LAST),
                     .workspace = allocate(KERNEL_WORKSPACE_BYTES)};
    for (int k = 0; k < OPERANDS; k++)
        data.given[k] = filled(k);
#ifndef BATCH
    data.team = tg_team_create(2);
#endif
    for (int round = 0; round < ROUNDS; round++) {
        const double alone = seconds(&data, 0);
        memcpy(data.expected, data.result, COUNT * words_of(LAST) * sizeof(REAL));
        printf("%g\n", alone / seconds(&data, 1));
        for (size_t i = 0; i < COUNT * words_of(LAST); i++)
            if (!(fabs((double)(data.result[i] - data.expected[i])) < 1e-4))
                abort();
    }
    exit(0);
}
