/* One term of a register tile's sums, as a list of operations. The emitter writes it as C, and
 * `tune` as LLVM's IR, so what is timed is what is emitted. */
#ifndef EMIT_MICRO_H
#define EMIT_MICRO_H

#include "plan/blocking.h"

/* The sums of `lines` lines by `vectors` vectors. Both operands are packed slivers. */
typedef struct {
    int lanes, lines, vectors, sliver;
    int unroll, prefetch;
    int word_bytes;
    int64_t sliver_words; /* from one sliver to the next */
} Micro;

typedef enum {
    MICRO_PREFETCH, /* a[offset] */
    MICRO_LOAD,     /* vector x, from b[offset] in sliver `sliver` */
    MICRO_MULTIPLY  /* sum (y, x) gains a[offset] times vector x */
} MicroKind;

typedef struct {
    MicroKind kind;
    int y, x, sliver, offset;
} MicroOperation;

typedef void MicroWriter(void *context, MicroOperation operation);

/* For a register tile that is `slivers` wide. */
Micro micro_describe(const Problem *problem, const Blocking *blocking, int64_t slivers);

/* Where vector x of term `term` is loaded from. */
MicroOperation micro_load(const Micro *micro, int x, int term);

/* The operations of term `term` in one turn of the loop. */
void micro_write_term(const Micro *micro, int term, MicroWriter *write, void *context);

#endif
