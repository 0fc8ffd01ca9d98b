/* BLAS's C interface. A row-major matrix is its own transpose in column-major order, so there each
 * option becomes its opposite. */
#include "blas.h"

/* The values of cblas.h. */
enum {
    ROW_MAJOR = 101,
    COLUMN_MAJOR = 102,
    NO_TRANS = 111,
    CONJ_TRANS = 113,
    UPPER = 121,
    LEFT = 141
};

/* Of the two letters, the one for a value that is `first` or the next; or else no letter. */
static char letter_of(int value, int first, int layout, const char letters[2])
{
    if (value != first && value != first + 1)
        return '?';
    return letters[(value != first) != (layout == ROW_MAJOR)];
}

static char uplo_letter(int uplo, int layout)
{
    return letter_of(uplo, UPPER, layout, "UL");
}

static char trans_letter(int trans, int layout)
{
    return letter_of(trans == CONJ_TRANS ? NO_TRANS + 1 : trans, NO_TRANS, layout, "NT");
}

static char side_letter(int side, int layout)
{
    return letter_of(side, LEFT, layout, "LR");
}

/* The layout comes before the other arguments. Only SYMM's two sizes swap with it. */
static void call(BlasRoutine *blas, tg_routine *routine, const char *name, int layout,
                 BlasArguments it)
{
    const bool swaps = blas == blas_symm && layout == ROW_MAJOR;
    if (layout != ROW_MAJOR && layout != COLUMN_MAJOR) {
        report_cblas_argument(name, 1);
        return;
    }
    const int first = it.size[swaps], second = it.size[!swaps];
    it.size[0] = first;
    it.size[1] = second;
    const int wrong = blas(routine, name, &it);
    if (wrong)
        report_cblas_argument(name, 1 + (swaps && (wrong == 3 || wrong == 4) ? 7 - wrong : wrong));
}

EXPORT void cblas_dsyrk(int layout, int uplo, int trans, int n, int k, double alpha,
                        const double *a, int lda, double beta, double *c, int ldc)
{
    call(blas_syrk, tg_f64_syrk, __func__, layout,
         (BlasArguments){{uplo_letter(uplo, layout), trans_letter(trans, layout)},
                         {n, k},
                         alpha,
                         a,
                         lda,
                         NULL,
                         0,
                         beta,
                         c,
                         ldc});
}

EXPORT void cblas_ssyrk(int layout, int uplo, int trans, int n, int k, float alpha, const float *a,
                        int lda, float beta, float *c, int ldc)
{
    call(blas_syrk, tg_f32_syrk, __func__, layout,
         (BlasArguments){{uplo_letter(uplo, layout), trans_letter(trans, layout)},
                         {n, k},
                         alpha,
                         a,
                         lda,
                         NULL,
                         0,
                         beta,
                         c,
                         ldc});
}

EXPORT void cblas_dsyr2k(int layout, int uplo, int trans, int n, int k, double alpha,
                         const double *a, int lda, const double *b, int ldb, double beta, double *c,
                         int ldc)
{
    call(blas_syr2k, tg_f64_syr2k, __func__, layout,
         (BlasArguments){{uplo_letter(uplo, layout), trans_letter(trans, layout)},
                         {n, k},
                         alpha,
                         a,
                         lda,
                         b,
                         ldb,
                         beta,
                         c,
                         ldc});
}

EXPORT void cblas_ssyr2k(int layout, int uplo, int trans, int n, int k, float alpha, const float *a,
                         int lda, const float *b, int ldb, float beta, float *c, int ldc)
{
    call(blas_syr2k, tg_f32_syr2k, __func__, layout,
         (BlasArguments){{uplo_letter(uplo, layout), trans_letter(trans, layout)},
                         {n, k},
                         alpha,
                         a,
                         lda,
                         b,
                         ldb,
                         beta,
                         c,
                         ldc});
}

EXPORT void cblas_dsymm(int layout, int side, int uplo, int m, int n, double alpha, const double *a,
                        int lda, const double *b, int ldb, double beta, double *c, int ldc)
{
    call(blas_symm, tg_f64_symm, __func__, layout,
         (BlasArguments){{side_letter(side, layout), uplo_letter(uplo, layout)},
                         {m, n},
                         alpha,
                         a,
                         lda,
                         b,
                         ldb,
                         beta,
                         c,
                         ldc});
}

EXPORT void cblas_ssymm(int layout, int side, int uplo, int m, int n, float alpha, const float *a,
                        int lda, const float *b, int ldb, float beta, float *c, int ldc)
{
    call(blas_symm, tg_f32_symm, __func__, layout,
         (BlasArguments){{side_letter(side, layout), uplo_letter(uplo, layout)},
                         {m, n},
                         alpha,
                         a,
                         lda,
                         b,
                         ldb,
                         beta,
                         c,
                         ldc});
}
