/* How the routines test their arguments, and what they do when they cannot go on. */
#ifndef TG_LAPACK_REPORT_H
#define TG_LAPACK_REPORT_H

#include "routines.h"

/* Marks one of the library's routines. */
#define EXPORT __attribute__((visibility("default")))

/* Tells the program's xerbla, or its cblas_xerbla, that the argument at a position from 1 is wrong.
 * If it has none, these print the message themselves. */
void report_argument(const char *routine, int position);
void report_cblas_argument(const char *routine, int position);

/* BLAS has no status for a failure such as a lack of memory, so that ends the program. Returns any
 * other status. */
int run_or_abort(tg_routine *routine, const tg_operands *operands, const char *name);

/* As LSAME does. `letter` is in capitals. */
static inline bool is_letter(char given, char letter)
{
    return given == letter || given == letter - 'A' + 'a';
}

static inline bool names_triangle(char uplo)
{
    return is_letter(uplo, 'U') || is_letter(uplo, 'L');
}

static inline bool is_short(int ld, int length)
{
    return ld < 1 || ld < length;
}

static inline tg_matrix matrix_of(const void *data, int ld)
{
    return (tg_matrix){(void *)data, (size_t)ld};
}

#endif
