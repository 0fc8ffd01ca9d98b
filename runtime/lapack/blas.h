/* SYRK, SYR2K and SYMM as the reference BLAS defines them, for either type. */
#ifndef TG_LAPACK_BLAS_H
#define TG_LAPACK_BLAS_H

#include "report.h"

/* The arguments, in the reference's order. The first two are UPLO and TRANS, or SIDE and UPLO, and
 * the sizes are N and K, or M and N. */
typedef struct {
    char option[2];
    int size[2];
    double alpha;
    const void *a;
    int lda;
    const void *b; /* SYRK has none */
    int ldb;
    double beta;
    void *c;
    int ldc;
} BlasArguments;

/* These do the work and return 0, or else return the position of the first wrong argument. */
typedef int BlasRoutine(tg_routine *routine, const char *name, const BlasArguments *it);
BlasRoutine blas_syrk, blas_syr2k, blas_symm;

#endif
