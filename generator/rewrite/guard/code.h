/* The conditions under which the compiler sees the code that Clang saw, after preprocessing. */
#ifndef REWRITE_GUARD_CODE_H
#define REWRITE_GUARD_CODE_H

#include "rewrite/read/tree.h"
#include "rewrite/source/site.h"

/* They cover the nest and its helpers. If the rewrite relies on how the rest of the function uses a
 * variable, they also cover the function's conditionals, and the macros in it that could use that
 * variable. */
bool guard_code(const File *file, const Nest *nest, const Tree *tree, SourceRange site, Text *guard,
                Refusal *refusal);

#endif
