/* The textbook loops, with every size and stride constant, for a compiler to unroll and vectorise.
 * Each kernel has them in the orders that suit rows and columns. */
#include "../routines.h"

#include <stddef.h>
#include <tgmath.h>

#define WAY(name, ...)                                                                             \
    static int name(void (*address)(void), PeerStorage storage, REAL *const operand[],             \
                    REAL *scratch)                                                                 \
    {                                                                                              \
        (void)address, (void)storage, (void)scratch;                                               \
        return __VA_ARGS__;                                                                        \
    }

#if defined(FOR_SYRK)
static int by_dots(const REAL *restrict a, REAL *restrict c)
{
    for (int i = 0; i < N; i++) {
        for (int j = 0; j <= i; j++) {
            REAL sum = 0;
            for (int p = 0; p < M; p++)
                sum += a[i * M + p] * a[j * M + p];
            c[i * N + j] += sum;
        }
    }
    return 0;
}

static int by_columns(const REAL *restrict a, REAL *restrict c)
{
    for (int j = 0; j < N; j++)
        for (int p = 0; p < M; p++)
            for (int i = j; i < N; i++)
                c[j * N + i] += a[p * N + i] * a[p * N + j];
    return 0;
}

WAY(first, by_dots(operand[0], operand[1]))
WAY(second, by_columns(operand[0], operand[1]))
#elif defined(FOR_CHOLESKY)
static int by_rows(REAL *a)
{
    for (int j = 0; j < N; j++) {
        REAL inverse = 0;
        for (int i = j; i < N; i++) {
            REAL rest = a[i * N + j];
            for (int p = 0; p < j; p++)
                rest -= a[i * N + p] * a[j * N + p];
            if (i == j && !(rest > 0))
                return j + 1;
            a[i * N + j] = i == j ? sqrt(rest) : rest * inverse;
            inverse = i == j ? 1 / a[j * N + j] : inverse;
        }
    }
    return 0;
}

static int by_columns(REAL *a)
{
    for (int p = 0; p < N; p++) {
        if (!(a[p * N + p] > 0))
            return p + 1;
        const REAL inverse = 1 / (a[p * N + p] = sqrt(a[p * N + p]));
        for (int i = p + 1; i < N; i++)
            a[p * N + i] *= inverse;
        for (int j = p + 1; j < N; j++)
            for (int i = j; i < N; i++)
                a[j * N + i] -= a[p * N + i] * a[p * N + j];
    }
    return 0;
}

WAY(first, by_rows(operand[0]))
WAY(second, by_columns(operand[0]))
#else
static int by_rows(const REAL *restrict l, REAL *restrict b)
{
    for (int i = 0; i < N; i++) {
        for (int p = 0; p < i; p++)
            for (int r = 0; r < M; r++)
                b[i * M + r] -= l[i * N + p] * b[p * M + r];
        const REAL inverse = 1 / l[i * N + i];
        for (int r = 0; r < M; r++)
            b[i * M + r] *= inverse;
    }
    for (int p = N - 1; p >= 0; p--) {
        const REAL inverse = 1 / l[p * N + p];
        for (int r = 0; r < M; r++)
            b[p * M + r] *= inverse;
        for (int i = 0; i < p; i++)
            for (int r = 0; r < M; r++)
                b[i * M + r] -= l[p * N + i] * b[p * M + r];
    }
    return 0;
}

static int by_columns(const REAL *restrict l, REAL *restrict b)
{
    for (int r = 0; r < M; r++) {
        for (int p = 0; p < N; p++) {
            b[r * N + p] /= l[p * N + p];
            for (int i = p + 1; i < N; i++)
                b[r * N + i] -= l[p * N + i] * b[r * N + p];
        }
        for (int i = N - 1; i >= 0; i--) {
            REAL rest = b[r * N + i];
            for (int p = i + 1; p < N; p++)
                rest -= l[i * N + p] * b[r * N + p];
            b[r * N + i] = rest / l[i * N + i];
        }
    }
    return 0;
}

WAY(first, by_rows(operand[0], operand[1]))
WAY(second, by_columns(operand[0], operand[1]))
#endif

const PeerWay ways[] = {{.call = first}, {.call = second, .storage = {true, true}}, {NULL}};
