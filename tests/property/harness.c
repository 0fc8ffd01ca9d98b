/* Runs one generated kernel, named `kernel`, against naive loops on fixtures that are exact in
 * floating point. The compiler's command line defines CHOLESKY, COLUMN_MAJOR, UPPER and TRANSPOSE
 * as 0 or 1, and REAL. It prints the loads, stores and workspace that its own stores saw. */
#include "kernel.h"
#include "matrix.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* For a kernel with -m any, the command line gives M too. */
#ifdef RUN_TIME_M
#define KERNEL_M RUN_TIME_M
#define PLANNED_LOADS KERNEL_LOADS(RUN_TIME_M)
#define kernel(...) kernel(RUN_TIME_M, __VA_ARGS__)
#define kernel_io(...) kernel_io(RUN_TIME_M, __VA_ARGS__)
#else
#define PLANNED_LOADS KERNEL_LOADS
#endif

typedef struct {
    Matrix input, before, expected;
} Fixture;

static int draw(int choices)
{
    static uint64_t state = 1;
    state = state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)(state >> 33) % choices;
}

static Matrix blank(size_t rows, size_t columns, Part part)
{
    Matrix shape = {.rows = rows,
                    .columns = columns,
                    .word_bytes = sizeof(REAL),
                    .column_major = COLUMN_MAJOR,
                    .writable = part != PART_ALL,
                    .part = part};
    return matrix_create(shape, 3);
}

static Matrix blank_triangle(void)
{
    return blank(KERNEL_N, KERNEL_N, UPPER ? PART_UPPER : PART_LOWER);
}

/* Element (i, j) of the matrix, or with `flipped` of its transpose. */
static double get(const Matrix *matrix, bool flipped, int i, int j)
{
    return matrix_get(matrix, (size_t)(flipped ? j : i), (size_t)(flipped ? i : j));
}

static void set(const Matrix *matrix, bool flipped, int i, int j, double value)
{
    matrix_set(matrix, (size_t)(flipped ? j : i), (size_t)(flipped ? i : j), value);
}

static double dot(const Matrix *matrix, bool flipped, int i, int j, int terms)
{
    double sum = 0;
    for (int p = 0; p < terms; p++)
        sum += get(matrix, flipped, i, p) * get(matrix, flipped, j, p);
    return sum;
}

#if CHOLESKY
static void factor_naively(const Matrix *k)
{
    for (int i = 0; i < KERNEL_N; i++) {
        for (int j = 0; j <= i; j++) {
            double rest = get(k, UPPER, i, j) - dot(k, UPPER, i, j, j);
            set(k, UPPER, i, j, i == j ? sqrt(rest) : rest / get(k, UPPER, j, j));
        }
    }
}

/* K = L·Lᵀ for small integers, with powers of two on the diagonal. */
static Fixture fixture_create(void)
{
    Matrix l = blank_triangle(), k = blank_triangle();
    for (int i = 0; i < KERNEL_N; i++) {
        for (int j = 0; j <= i; j++) {
            set(&l, UPPER, i, j, i == j ? 1 << draw(3) : draw(5) - 2);
            set(&k, UPPER, i, j, dot(&l, UPPER, i, j, j + 1));
        }
    }
    matrix_free(&l);
    k.writable = false;
    Fixture fixture = {k, blank_triangle(), matrix_copy(&k)};
    factor_naively(&fixture.expected);
    return fixture;
}

static int call_on_stores(const tg_store *input, const tg_store *result, tg_call *call)
{
    return kernel_io(input, result, call);
}

static int call_in_memory(const Fixture *fixture, Matrix *result, void *workspace)
{
    *result = matrix_copy(&fixture->input);
    return kernel((REAL *)result->words, result->ld, workspace);
}

static void check_failing_pivot(const Fixture *fixture, int p, double lowering)
{
    Fixture broken = {.input = matrix_copy(&fixture->input)};
    double root = get(&fixture->expected, UPPER, p, p);
    set(&broken.input, UPPER, p, p, get(&broken.input, UPPER, p, p) - lowering * root * root);
    Matrix result;
    void *workspace = malloc(KERNEL_WORKSPACE_BYTES + 1);
    REQUIRE(call_in_memory(&broken, &result, workspace) == p + 1);
    free(workspace);
    matrix_free(&result);
    matrix_free(&broken.input);
}

static void check_refusals(const Fixture *fixture)
{
    check_failing_pivot(fixture, 0, 1);
    check_failing_pivot(fixture, draw(KERNEL_N), 2);
    check_failing_pivot(fixture, draw(KERNEL_N), NAN);
    check_failing_pivot(fixture, KERNEL_N - 1, 1);
    REQUIRE(kernel(NULL, KERNEL_N, NULL) == TG_ERROR_ARGUMENT);
    REQUIRE(kernel((REAL *)fixture->input.words, (size_t)KERNEL_N - 1, NULL) == TG_ERROR_ARGUMENT);
}
#else
/* What a zero scalar multiplies stays NaN, so reading it would show. */
static Fixture fixture_create(void)
{
    Matrix a =
        TRANSPOSE ? blank(KERNEL_M, KERNEL_N, PART_ALL) : blank(KERNEL_N, KERNEL_M, PART_ALL);
    Fixture fixture = {a, blank_triangle(), blank_triangle()};
    int depth = KERNEL_ALPHA == 0 ? 0 : KERNEL_M;
    for (int i = 0; i < KERNEL_N; i++) {
        for (int p = 0; p < depth; p++)
            set(&a, TRANSPOSE, i, p, draw(7) - 3);
        for (int j = 0; j <= i; j++) {
            double old = draw(9) - 4, product = dot(&a, TRANSPOSE, i, j, depth);
            if (KERNEL_BETA != 0)
                set(&fixture.before, UPPER, i, j, old);
            set(&fixture.expected, UPPER, i, j, KERNEL_ALPHA * product + KERNEL_BETA * old);
        }
    }
    return fixture;
}

static int call_on_stores(const tg_store *input, const tg_store *result, tg_call *call)
{
    return kernel_io((REAL)KERNEL_ALPHA, input, (REAL)KERNEL_BETA, result, call);
}

static int call_in_memory(const Fixture *fixture, Matrix *result, void *workspace)
{
    *result = matrix_copy(&fixture->before);
    return kernel((REAL)KERNEL_ALPHA, (const REAL *)fixture->input.words, fixture->input.ld,
                  (REAL)KERNEL_BETA, (REAL *)result->words, result->ld, workspace);
}

static void check_refusals(const Fixture *fixture)
{
    const REAL *a = (const REAL *)fixture->input.words;
    REAL *c = (REAL *)fixture->before.words;
    REQUIRE(kernel(1, a, fixture->input.ld, 1, NULL, KERNEL_N, NULL) == TG_ERROR_ARGUMENT);
    REQUIRE(kernel(1, a, fixture->input.ld, 1, c, (size_t)KERNEL_N - 1, NULL) == TG_ERROR_ARGUMENT);
}
#endif

/* Exactly as large as declared, so that AddressSanitizer sees any word beyond it. */
static char *workspace_create(void)
{
    size_t bytes = KERNEL_WORKSPACE_BYTES;
    char *workspace = malloc(bytes ? bytes : 1);
    REQUIRE(workspace);
    return memset(workspace, 0xFF, bytes);
}

static void check_in_memory(const Fixture *fixture, void *workspace)
{
    Matrix result;
    REQUIRE(call_in_memory(fixture, &result, workspace) == 0);
    REQUIRE(matrix_equals(&result, &fixture->expected));
    matrix_free(&result);
    free(workspace);
}

static Audit check_on_stores(const Fixture *fixture, bool lagging, uint64_t failing_transfer)
{
    Audit audit = {.workspace = workspace_create(),
                   .workspace_bytes = KERNEL_WORKSPACE_BYTES,
                   .failing_transfer = failing_transfer};
    Matrix input = matrix_copy(&fixture->input), result = matrix_copy(&fixture->before);
    tg_store from = matrix_store(&input, &audit, lagging),
             to = matrix_store(&result, &audit, lagging);
    tg_call call = {.workspace = audit.workspace};
    REQUIRE(call_on_stores(&from, &to, &call) == (failing_transfer ? TG_ERROR_IO : 0));
    if (!failing_transfer) {
        REQUIRE(matrix_equals(&result, &fixture->expected));
        REQUIRE(audit.loads == PLANNED_LOADS && audit.loads == call.counted.loads);
        REQUIRE(audit.stores == KERNEL_STORES && audit.stores == call.counted.stores);
        REQUIRE(audit.highest_byte == KERNEL_WORKSPACE_BYTES);
        REQUIRE(audit.highest_byte == call.counted.peak_words * sizeof(REAL));
    }
    matrix_free(&input);
    matrix_free(&result);
    free(audit.workspace);
    return audit;
}

int main(void)
{
    Fixture fixture = fixture_create();
#ifndef KERNEL_STACK_BYTES
    check_in_memory(&fixture, NULL);
#endif
    check_in_memory(&fixture, workspace_create());
    check_on_stores(&fixture, true, 0);
    Audit audit = check_on_stores(&fixture, false, 0);
    if (KERNEL_N > 0) {
        check_on_stores(&fixture, true, 1 + (uint64_t)draw((int)audit.transfers));
        check_refusals(&fixture);
    }
    printf("%" PRIu64 " %" PRIu64 " %zu\n", audit.loads, audit.stores,
           audit.highest_byte / sizeof(REAL));
    matrix_free(&fixture.input);
    matrix_free(&fixture.before);
    matrix_free(&fixture.expected);
    return 0;
}
