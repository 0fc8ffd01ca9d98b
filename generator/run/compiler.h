/* The system's C compiler: $CC, or cc. No shell is involved. */
#ifndef RUN_COMPILER_H
#define RUN_COMPILER_H

#include "emit/emit.h"

typedef enum { FOR_SPEED, FOR_A_QUICK_START, FOR_THE_QUICKEST_START } Optimisation;

/* Adds all that decides its output, besides the sources: its command, flags and version. */
bool compiler_identify(Optimisation level, Text *identity, Error *error);

/* Builds the shared object `library` from `sources`, which it first writes into `folder`. */
bool compiler_build(const Sources *sources, Optimisation level, const char *folder,
                    const char *library, Error *error);

#endif
