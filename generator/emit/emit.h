/* Writes a plan as C. */
#ifndef EMIT_EMIT_H
#define EMIT_EMIT_H

#include "plan/plan.h"

typedef struct {
    char *name, *contents;
} Source;

typedef struct {
    Source *source;
    size_t count;
} Sources;

/* Proves the plans, and then gives NAME.h and NAME.c: there is no way to emit an unproved one.
 * Several plans are one problem for several targets, best first. Each then has its own files,
 * NAME_for_TARGET.h and .c, and NAME.c picks at run time. `standalone` adds the runtime's files. */
bool emit_sources(const Plan *const *plan, size_t count, const char *name, bool standalone,
                  Sources *sources, Error *error);

/* The same as kernel_io, with the runtime. A solve is kernel_io(factor, x, call). With ranks, a
 * link comes before the arguments, so that it compiles without MPI. */
bool emit_for_run(const Plan *plan, Sources *sources, Error *error);

bool sources_write(const Sources *sources, const char *folder, Error *error);
void sources_free(Sources *sources);

#endif
