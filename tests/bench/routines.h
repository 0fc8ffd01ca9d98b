/* What a BLAS or LAPACK library offers in place of each kernel. */
#ifndef BENCH_ROUTINES_H
#define BENCH_ROUTINES_H

#include "call.h"

#include <stdbool.h>

#ifndef KERNEL_M
#define KERNEL_M KERNEL_N
#endif

enum { N = KERNEL_N, M = KERNEL_M };

/* How the library's operands are stored. Ours are lower triangles, and all by rows. */
typedef struct {
    bool triangle_by_columns, general_by_columns;
} PeerStorage;

typedef struct {
    const char *kernel;
    const char *name; /* without the letter of the type */
    /* Returns LAPACK's INFO. `scratch` has room for a general operand. */
    int (*call)(void (*address)(void), PeerStorage storage, REAL *const operand[], REAL *scratch);
    bool general_by_rows, general_by_columns; /* the storage that is tried */
} PeerRoutine;

/* For the kernel of this build. */
const PeerRoutine *peer_routine(void);

#endif
