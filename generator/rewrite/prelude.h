/* The kernels that go before a file's own text. Their names and their include guards let any
 * rewritten files meet in one translation unit, any number of times. */
#ifndef REWRITE_PRELUDE_H
#define REWRITE_PRELUDE_H

#include "rewrite/source/site.h"

typedef struct {
    char *code, *prefix;
} PreludeKernel;

/* It starts with only the file set. */
typedef struct {
    const File *file;
    PreludeKernel *kernel;
    size_t count;
    int number; /* in the last prefix */
    Text text;
} Prelude;

/* Takes `code`, and gives the prefix of its names. Nests that need the same code share it. */
const char *prelude_add(Prelude *prelude, char *code);

void prelude_write(const Prelude *prelude, Text *output);
void prelude_free(Prelude *prelude);

#endif
