/* Compiles a micro-kernel with LLVM's ORC JIT, in milliseconds where the C compiler takes seconds.
 */
#ifndef TUNE_JIT_H
#define TUNE_JIT_H

#include "emit/micro.h"

typedef struct Jit Jit;

/* Adds to `c`, a register tile by lines, the sums of `depth` terms: a positive multiple of the
 * unrolling. */
typedef void MicroKernel(int64_t depth, const void *a, const void *b, void *c);

Jit *jit_create(const Target *target, Error *error);
void jit_free(Jit *jit);

/* The processor's name, as LLVM knows it. */
const char *jit_processor(const Jit *jit);

/* Valid until the JIT is freed. Null on failure. */
MicroKernel *jit_compile(Jit *jit, const Micro *micro, Error *error);

#endif
