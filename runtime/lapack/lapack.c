/* POTRF, POTRI and POTRS, as the reference LAPACK defines them. */
#include "report.h"

#include <string.h>

/* `wrong` is the position of the first wrong argument, or 0. */
static bool check_arguments(const char *name, int wrong, int *info)
{
    *info = -wrong;
    if (wrong)
        report_argument(name, wrong);
    return !wrong;
}

static void replace_triangle(tg_routine *routine, const char *name, char uplo, int n, void *a,
                             int lda, int *info)
{
    const int wrong = !names_triangle(uplo) ? 1 : n < 0 ? 2 : is_short(lda, n) ? 4 : 0;
    if (check_arguments(name, wrong, info) && n > 0)
        *info = run_or_abort(routine,
                             &(tg_operands){is_letter(uplo, 'U'), .n = (size_t)n, .m = (size_t)n,
                                            .alpha = 1, .result = matrix_of(a, lda)},
                             name);
}

typedef struct {
    char uplo;
    int n, columns;
    const void *a;
    int lda;
    void *b;
    int ldb;
    size_t word_bytes;
} SolveArguments;

static int wrong_argument(const SolveArguments *it)
{
    if (!names_triangle(it->uplo))
        return 1;
    if (it->n < 0 || it->columns < 0)
        return it->n < 0 ? 2 : 3;
    return is_short(it->lda, it->n) ? 5 : is_short(it->ldb, it->n) ? 7 : 0;
}

/* POTRS has no status for a zero on the diagonal: the reference divides by it. The kernel would
 * leave B looking like a solution, so B becomes NaN, which is what a word of ones is in either
 * type. */
static void solve(tg_routine *routine, const char *name, const SolveArguments *it, int *info)
{
    if (!check_arguments(name, wrong_argument(it), info) || it->n == 0 || it->columns == 0)
        return;
    const tg_operands operands = {
        is_letter(it->uplo, 'U'),       .n = (size_t)it->n,
        .m = (size_t)it->columns,       .alpha = 1,
        .a = matrix_of(it->a, it->lda), .result = matrix_of(it->b, it->ldb)};
    if (run_or_abort(routine, &operands, name) == 0)
        return;
    for (size_t j = 0; j < operands.m; j++)
        memset((char *)it->b + j * operands.result.ld * it->word_bytes, 0xFF,
               operands.n * it->word_bytes);
}

EXPORT void dpotrf_(const char *uplo, const int *n, double *a, const int *lda, int *info)
{
    replace_triangle(tg_f64_cholesky, "DPOTRF", *uplo, *n, a, *lda, info);
}

EXPORT void spotrf_(const char *uplo, const int *n, float *a, const int *lda, int *info)
{
    replace_triangle(tg_f32_cholesky, "SPOTRF", *uplo, *n, a, *lda, info);
}

EXPORT void dpotri_(const char *uplo, const int *n, double *a, const int *lda, int *info)
{
    replace_triangle(tg_f64_inverse, "DPOTRI", *uplo, *n, a, *lda, info);
}

EXPORT void spotri_(const char *uplo, const int *n, float *a, const int *lda, int *info)
{
    replace_triangle(tg_f32_inverse, "SPOTRI", *uplo, *n, a, *lda, info);
}

EXPORT void dpotrs_(const char *uplo, const int *n, const int *nrhs, const double *a,
                    const int *lda, double *b, const int *ldb, int *info)
{
    solve(tg_f64_solve, "DPOTRS", &(SolveArguments){*uplo, *n, *nrhs, a, *lda, b, *ldb, sizeof *b},
          info);
}

EXPORT void spotrs_(const char *uplo, const int *n, const int *nrhs, const float *a, const int *lda,
                    float *b, const int *ldb, int *info)
{
    solve(tg_f32_solve, "SPOTRS", &(SolveArguments){*uplo, *n, *nrhs, a, *lda, b, *ldb, sizeof *b},
          info);
}
