/* Writes a plan as C. */
#ifndef EMIT_EMIT_H
#define EMIT_EMIT_H

#include "plan/plan.h"
#include "tg_link.h"
#include "tg_store.h"

typedef struct {
    char *name, *contents;
} Source;

typedef struct {
    Source *source;
    size_t count;
} Sources;

/* Proves the plans, and then gives NAME.h and NAME.c: there is no way to emit an unproved one.
 * Several plans are one problem for several targets, best first. Each then has its own files,
 * NAME_for_TARGET.h and .c, and NAME.c picks at run time. With -n any, each of those calls
 * NAME_small.c or NAME_large.c. `standalone` adds the runtime's files. */
bool emit_sources(const Plan *const *plan, size_t count, const char *name, bool standalone,
                  Sources *sources, Error *error);

/* The same for the user's own order, in the file at `path`. It has only the function on arrays. */
bool emit_ordered(const Problem *problem, const char *path, const char *name, bool standalone,
                  Sources *sources, Error *error);

/* One signature for every kernel, for a program that loads it. `operand` has a store for each
 * operand, and then one for the result, which is used only if the kernel has a `result_store`.
 * Whatever the kernel does not take is ignored: `n` and `m` are for `any`, and `link` for ranks. */
typedef int LoadedEntry(tg_link *link, size_t n, size_t m, double alpha, double beta,
                        const tg_store *const operand[], tg_call *call);

/* The names of two such functions. The first calls the kernel's function on stores. The second is
 * there without ranks, and calls its function on arrays, with the stores' `memory` and `ld`. */
#define ENTRY_ON_STORES "kernel_on_stores"
#define ENTRY_IN_MEMORY "kernel_in_memory"

/* A kernel with those entries, and the runtime. With ranks, it compiles without MPI. The caller
 * must prove the plan before it compiles this. */
Sources emit_for_loading(const Plan *plan);

bool sources_write(const Sources *sources, const char *folder, Error *error);
void sources_free(Sources *sources);

#endif
