/* A plan, compiled and loaded into this process. */
#ifndef RUN_KERNEL_H
#define RUN_KERNEL_H

#include "run/compiler.h"
#include "run/library.h"

typedef struct {
    Library library;
    LoadedEntry *on_stores;
    LoadedEntry *in_memory; /* null for a plan with ranks */
} Compiled;

/* Free `compiled` either way. */
bool compiled_load(const Plan *plan, Optimisation level, Compiled *compiled, Error *error);

/* Loads the image that another rank has compiled, and which `compiled` already holds. */
bool compiled_adopt(Compiled *compiled, Error *error);

void compiled_free(Compiled *compiled);

#endif
