/* Compiled kernels, kept by their content in $XDG_CACHE_HOME/trigen or ~/.cache/trigen. */
#ifndef RUN_CACHE_H
#define RUN_CACHE_H

#include "emit/emit.h"

/* Returns a handle from dlopen, after compiling if need be; or null. Without a private cache, it
 * compiles in a temporary folder. The library's bytes are added to `image`, unless that is null. */
void *cache_load(const Sources *sources, Text *image, Error *error);

#endif
