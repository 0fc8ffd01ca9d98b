/* BLAS's Fortran interface. The hidden lengths of its strings come last, and are not needed. */
#include "blas.h"

static void call(BlasRoutine *blas, tg_routine *routine, const char *name, const BlasArguments *it)
{
    const int wrong = blas(routine, name, it);
    if (wrong)
        report_argument(name, wrong);
}

EXPORT void dsyrk_(const char *uplo, const char *trans, const int *n, const int *k,
                   const double *alpha, const double *a, const int *lda, const double *beta,
                   double *c, const int *ldc)
{
    call(blas_syrk, tg_f64_syrk, "DSYRK",
         &(BlasArguments){{*uplo, *trans}, {*n, *k}, *alpha, a, *lda, NULL, 0, *beta, c, *ldc});
}

EXPORT void ssyrk_(const char *uplo, const char *trans, const int *n, const int *k,
                   const float *alpha, const float *a, const int *lda, const float *beta, float *c,
                   const int *ldc)
{
    call(blas_syrk, tg_f32_syrk, "SSYRK",
         &(BlasArguments){{*uplo, *trans}, {*n, *k}, *alpha, a, *lda, NULL, 0, *beta, c, *ldc});
}

EXPORT void dsyr2k_(const char *uplo, const char *trans, const int *n, const int *k,
                    const double *alpha, const double *a, const int *lda, const double *b,
                    const int *ldb, const double *beta, double *c, const int *ldc)
{
    call(blas_syr2k, tg_f64_syr2k, "DSYR2K",
         &(BlasArguments){{*uplo, *trans}, {*n, *k}, *alpha, a, *lda, b, *ldb, *beta, c, *ldc});
}

EXPORT void ssyr2k_(const char *uplo, const char *trans, const int *n, const int *k,
                    const float *alpha, const float *a, const int *lda, const float *b,
                    const int *ldb, const float *beta, float *c, const int *ldc)
{
    call(blas_syr2k, tg_f32_syr2k, "SSYR2K",
         &(BlasArguments){{*uplo, *trans}, {*n, *k}, *alpha, a, *lda, b, *ldb, *beta, c, *ldc});
}

EXPORT void dsymm_(const char *side, const char *uplo, const int *m, const int *n,
                   const double *alpha, const double *a, const int *lda, const double *b,
                   const int *ldb, const double *beta, double *c, const int *ldc)
{
    call(blas_symm, tg_f64_symm, "DSYMM",
         &(BlasArguments){{*side, *uplo}, {*m, *n}, *alpha, a, *lda, b, *ldb, *beta, c, *ldc});
}

EXPORT void ssymm_(const char *side, const char *uplo, const int *m, const int *n,
                   const float *alpha, const float *a, const int *lda, const float *b,
                   const int *ldb, const float *beta, float *c, const int *ldc)
{
    call(blas_symm, tg_f32_symm, "SSYMM",
         &(BlasArguments){{*side, *uplo}, {*m, *n}, *alpha, a, *lda, b, *ldb, *beta, c, *ldc});
}
