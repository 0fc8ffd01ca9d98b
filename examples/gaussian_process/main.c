/* Gaussian-process regression on noisy samples of a sine. It prints the posterior mean and variance
 * at each point, as CSV.
 *
 * K = L·Lᵀ is the covariance of the observations y, X is their covariance with the points, and P is
 * the points' own. TRSM makes [V z] = L⁻¹·[X y], and one SYRK then gives both results:
 *
 *     [P 0]                      [P - Vᵀ·V   -Vᵀ·z]
 *     [0 0] - [V z]ᵀ·[V z]   =   [-zᵀ·V      -zᵀ·z]
 *
 * P - Vᵀ·V is the posterior covariance, and zᵀ·V is the mean. */
#define _DEFAULT_SOURCE

#include "chol.h"
#include "gram.h"
#include "tg_file.h"
#include "whiten.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SAMPLES = CHOL_N, COLUMNS = WHITEN_M, POINTS = COLUMNS - 1 };

/* The points reach past the samples, to where the variance returns to the prior's. */
static const double noise = 0.1, length_scale = 1, sampled_range = 10, predicted_range = 13;

static void require(int status, const char *what)
{
    if (status != 0) {
        fprintf(stderr, "%s: %s\n", what, tg_status_text(status));
        exit(1);
    }
}

static double similarity(double a, double b)
{
    return exp(-(a - b) * (a - b) / (2 * length_scale * length_scale));
}

static double point(int index)
{
    return predicted_range * (index + 0.5) / POINTS;
}

/* Writes the lower triangle of K, a row at a time. */
static void write_covariance(const tg_store *store, const double *x)
{
    static double row[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++) {
        for (size_t j = 0; j <= i; j++)
            row[j] = similarity(x[i], x[j]) + (i == j ? noise * noise : 0);
        tg_tile tile = {.line = i,
                        .lines = 1,
                        .length = i + 1,
                        .data = row,
                        .stride = SAMPLES,
                        .word_bytes = sizeof *row};
        require(store->write(store->user, &tile) == 0 ? 0 : TG_ERROR_IO, "writing a row");
    }
}

/* Factors K in a temporary file, and replaces `columns` with L⁻¹ times them. */
static void whiten_columns(const double *x, double columns[SAMPLES][COLUMNS])
{
    FILE *stream = tmpfile();
    require(stream ? 0 : TG_ERROR_IO, "creating a file");
    tg_file file = {.descriptor = fileno(stream), .ld = SAMPLES};
    tg_store factor = tg_file_store(&file), in_memory = tg_memory_store(columns, COLUMNS);
    tg_call call = {0};

    write_covariance(&factor, x);
    require(chol_io(&factor, &factor, &call), "factoring");
    fprintf(stderr, "factoring moved %" PRIu64 " words through a memory of %" PRIu64 "\n",
            call.counted.loads + call.counted.stores, call.counted.peak_words);
    require(whiten_io(&factor, &in_memory, NULL), "solving");
    fclose(stream);
}

int main(void)
{
    static double x[SAMPLES], columns[SAMPLES][COLUMNS], posterior[COLUMNS][COLUMNS];
    srand48(1);
    for (int i = 0; i < SAMPLES; i++) {
        x[i] = sampled_range * drand48();
        for (int t = 0; t < POINTS; t++)
            columns[i][t] = similarity(x[i], point(t));
        columns[i][POINTS] = sin(x[i]) + noise * sqrt(12) * (drand48() - 0.5);
    }
    for (int t = 0; t < POINTS; t++)
        for (int u = 0; u <= t; u++)
            posterior[t][u] = similarity(point(t), point(u));

    whiten_columns(x, columns);
    require(gram(-1, *columns, COLUMNS, 1, *posterior, COLUMNS, NULL), "multiplying");

    puts("x,mean,variance");
    for (int t = 0; t < POINTS; t++)
        printf("%.3f,%.10g,%.10g\n", point(t), -posterior[POINTS][t], posterior[t][t]);
    return 0;
}
