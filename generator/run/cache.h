/* Compiled kernels, kept by their content in $XDG_CACHE_HOME/trigen or ~/.cache/trigen. */
#ifndef RUN_CACHE_H
#define RUN_CACHE_H

#include "run/compiler.h"
#include "run/library.h"

/* Loads the plan's library, after proving and compiling it if need be. Without a private cache, it
 * compiles in a temporary folder. Free the library either way. */
bool cache_load(const Plan *plan, Optimisation level, Library *library, Error *error);

#endif
