/* The kernels for any N, behind one signature. The LAPACK library and the Python package call
 * these. Every matrix is column-major, as in BLAS. */
#ifndef TG_ROUTINES_H
#define TG_ROUTINES_H

#include "tg_store.h"

#include <stdbool.h>

typedef struct {
    void *memory;
    size_t ld;
} tg_matrix;

typedef struct {
    bool upper;
    /* The product is Aᵀ·A; or the triangle is transposed; or in SYMM, it is on the right. */
    bool turned;
    size_t n, m;        /* the order of the square matrix; and the other size, or else N again */
    double alpha, beta; /* alpha is 1 if the routine has none */
    tg_matrix a, b, result; /* a routine ignores those that it does not have */
    tg_call *call; /* may be null, and is unused by a small call; the library sets its threads */
} tg_operands;

/* Returns what the kernel does. */
typedef int tg_routine(const tg_operands *it);

tg_routine tg_f64_syrk, tg_f64_syr2k, tg_f64_symm, tg_f64_cholesky, tg_f64_solve, tg_f64_inverse;
tg_routine tg_f32_syrk, tg_f32_syr2k, tg_f32_symm, tg_f32_cholesky, tg_f32_solve, tg_f32_inverse;
tg_routine tg_f64_trsm, tg_f64_trmm, tg_f32_trsm, tg_f32_trmm;

#endif
