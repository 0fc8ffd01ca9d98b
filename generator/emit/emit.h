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

/* Proves the plan, and then gives NAME.h and NAME.c: there is no way to emit an unproved one.
 * `standalone` adds the files of the runtime that they need. */
bool emit_sources(const Plan *plan, const char *name, bool standalone, Sources *sources,
                  Error *error);

bool sources_write(const Sources *sources, const char *folder, Error *error);
void sources_free(Sources *sources);

#endif
