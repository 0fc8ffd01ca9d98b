#include "blas.h"

/* Completes the operands, and runs the routine. */
static int multiply(tg_routine *routine, const char *name, const BlasArguments *it,
                    tg_operands operands)
{
    operands.alpha = it->alpha;
    operands.beta = it->beta;
    operands.a = matrix_of(it->a, it->lda);
    operands.b = matrix_of(it->b, it->ldb);
    operands.result = matrix_of(it->c, it->ldc);
    return run_or_abort(routine, &operands, name);
}

static int update_triangle(tg_routine *routine, const char *name, const BlasArguments *it,
                           bool has_b)
{
    const char uplo = it->option[0], trans = it->option[1];
    const int n = it->size[0], k = it->size[1];
    const bool turned = is_letter(trans, 'T') || is_letter(trans, 'C');
    if (!names_triangle(uplo))
        return 1;
    if (!turned && !is_letter(trans, 'N'))
        return 2;
    if (n < 0 || k < 0)
        return n < 0 ? 3 : 4;
    if (is_short(it->lda, turned ? k : n))
        return 7;
    if (has_b && is_short(it->ldb, turned ? k : n))
        return 9;
    if (is_short(it->ldc, n))
        return has_b ? 12 : 10;
    if (n == 0 || ((it->alpha == 0 || k == 0) && it->beta == 1))
        return 0;
    return multiply(routine, name, it,
                    (tg_operands){is_letter(uplo, 'U'), turned, (size_t)n, .m = (size_t)k});
}

int blas_syrk(tg_routine *routine, const char *name, const BlasArguments *it)
{
    return update_triangle(routine, name, it, false);
}

int blas_syr2k(tg_routine *routine, const char *name, const BlasArguments *it)
{
    return update_triangle(routine, name, it, true);
}

int blas_symm(tg_routine *routine, const char *name, const BlasArguments *it)
{
    const char side = it->option[0], uplo = it->option[1];
    const bool on_right = is_letter(side, 'R');
    const int rows = it->size[0], order = it->size[on_right], other = it->size[!on_right];
    if (!on_right && !is_letter(side, 'L'))
        return 1;
    if (!names_triangle(uplo))
        return 2;
    if (order < 0 || other < 0)
        return rows < 0 ? 3 : 4;
    if (is_short(it->lda, order))
        return 7;
    if (is_short(it->ldb, rows) || is_short(it->ldc, rows))
        return is_short(it->ldb, rows) ? 9 : 12;
    if (order == 0 || other == 0 || (it->alpha == 0 && it->beta == 1))
        return 0;
    return multiply(
        routine, name, it,
        (tg_operands){is_letter(uplo, 'U'), on_right, (size_t)order, .m = (size_t)other});
}
