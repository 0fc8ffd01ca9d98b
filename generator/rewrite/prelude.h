/* The kernels that go before a file's own text. Their names and their include guards let any
 * rewritten files meet in one translation unit, any number of times. */
#ifndef REWRITE_PRELUDE_H
#define REWRITE_PRELUDE_H

#include "rewrite/kernels.h"

void prelude_write(const File *file, const FileKernels *made, Text *output);

#endif
