/* What the peers offer in place of each kernel. */
#ifndef BENCH_ROUTINES_H
#define BENCH_ROUTINES_H

#include "arguments.h"
#include "kernel.h"

#include <stdbool.h>

#ifndef KERNEL_M
#define KERNEL_M KERNEL_N
#endif

enum { N = KERNEL_N, M = KERNEL_M };

/* How a peer's operands are stored. Ours are lower triangles, and all by rows. */
typedef struct {
    bool triangle_by_columns, general_by_columns;
} PeerStorage;

/* Returns LAPACK's INFO. `scratch` has room for a general operand. */
typedef int PeerCall(void (*address)(void), PeerStorage storage, REAL *const operand[],
                     REAL *scratch);

/* Of a BLAS or LAPACK library, which has it at `address`. */
typedef struct {
    const char *kernel;
    const char *name; /* without the letter of the type */
    PeerCall *call;
    bool general_by_rows, general_by_columns; /* the storage that is tried */
} PeerRoutine;

/* For the kernel of this build. */
const PeerRoutine *peer_routine(void);

/* One way in which a peer does the work. A peer that is compiled for the shape has a list of them,
 * named `ways`, which ends with a null call. */
typedef struct {
    PeerCall *call;
    PeerStorage storage;
    /* If set, they copy into a format of its own, and the result out of that. Neither is timed. */
    void (*before)(REAL *const operand[]);
    void (*after)(REAL *result);
} PeerWay;

#endif
