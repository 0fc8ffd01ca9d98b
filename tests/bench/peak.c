/* Prints one core's best rate of multiply-adds, in GFLOP/s of f64, on vectors of VECTOR_BYTES. */
#define _DEFAULT_SOURCE

#include <stdio.h>
#include <time.h>

typedef double Vector __attribute__((vector_size(VECTOR_BYTES)));

enum { CHAINS = 12, STEPS = 5000000, TRIALS = 30 };

static double seconds_for_trial(void)
{
    static volatile double unknown = 0.5;
    Vector chain[CHAINS], half = unknown - (Vector){0};
    struct timespec start, end;
    for (int i = 0; i < CHAINS; i++)
        chain[i] = half * (double)i;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (int step = 0; step < STEPS; step++)
#pragma GCC unroll 12
        for (int i = 0; i < CHAINS; i++)
            chain[i] = chain[i] * half + half;
    clock_gettime(CLOCK_MONOTONIC, &end);
    for (int i = 0; i < CHAINS; i++)
        unknown = chain[i][0] * chain[i][1] / 2;
    return (double)(end.tv_sec - start.tv_sec) + 1e-9 * (double)(end.tv_nsec - start.tv_nsec);
}

int main(void)
{
    double best = seconds_for_trial();
    for (int trial = 1; trial < TRIALS; trial++) {
        double seconds = seconds_for_trial();
        best = seconds < best ? seconds : best;
    }
    printf("%.2f\n", 2e-9 * CHAINS * STEPS * VECTOR_BYTES / 8 / best);
    return 0;
}
