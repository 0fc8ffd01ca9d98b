/* Gaussian-process regression on noisy samples of a sine. The kernel matrix is written to a file,
 * factored there, and read back a row at a time for the two triangular solves. */
#define _DEFAULT_SOURCE

#include "chol.h"
#include "tg_file.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = CHOL_N, TEST_POINTS = 100 };

static const double noise = 0.1, length_scale = 1, range = 10;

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

/* Row i, up to the diagonal. */
static void move_row(int (*move)(void *, const tg_tile *), const tg_store *store, size_t i,
                     double *row)
{
    tg_tile tile = {.line = i,
                    .lines = 1,
                    .length = i + 1,
                    .data = row,
                    .stride = N,
                    .word_bytes = sizeof *row};
    require(move(store->user, &tile) == 0 ? 0 : TG_ERROR_IO, "moving a row");
}

static void write_kernel_matrix(const tg_store *store, const double *x)
{
    static double row[N];
    for (size_t i = 0; i < N; i++) {
        for (size_t j = 0; j <= i; j++)
            row[j] = similarity(x[i], x[j]) + (i == j ? noise * noise : 0);
        move_row(store->write, store, i, row);
    }
}

/* Replaces y with the solution of L·Lᵀ·w = y. */
static void solve(const tg_store *factor, double *y)
{
    static double row[N];
    for (size_t i = 0; i < N; i++) {
        move_row(factor->read, factor, i, row);
        for (size_t j = 0; j < i; j++)
            y[i] -= row[j] * y[j];
        y[i] /= row[i];
    }
    for (size_t i = N; i-- > 0;) {
        move_row(factor->read, factor, i, row);
        y[i] /= row[i];
        for (size_t j = 0; j < i; j++)
            y[j] -= row[j] * y[i];
    }
}

static double prediction_error(const double *x, const double *weight)
{
    double squares = 0;
    for (int t = 0; t < TEST_POINTS; t++) {
        double at = range * (t + 0.5) / TEST_POINTS, error = -sin(at);
        for (int i = 0; i < N; i++)
            error += weight[i] * similarity(at, x[i]);
        squares += error * error;
    }
    return sqrt(squares / TEST_POINTS);
}

int main(void)
{
    static double x[N], y[N];
    for (int i = 0; i < N; i++) {
        x[i] = range * drand48();
        y[i] = sin(x[i]) + noise * sqrt(12) * (drand48() - 0.5);
    }
    FILE *stream = tmpfile();
    require(stream ? 0 : TG_ERROR_IO, "creating a file");
    tg_file file = {.descriptor = fileno(stream), .ld = N};
    tg_store store = tg_file_store(&file);
    tg_call call = {0};

    write_kernel_matrix(&store, x);
    require(chol_io(&store, &store, &call), "factoring");
    solve(&store, y);
    fclose(stream);

    double error = prediction_error(x, y);
    printf("moved %" PRIu64 " words through a memory of %" PRIu64 "\n",
           call.counted.loads + call.counted.stores, call.counted.peak_words);
    printf("the prediction is off by %.3f, from samples that are off by %.3f\n", error, noise);
    return error < noise / 4 ? 0 : 1;
}
