/* Whether the guard, which stands at the nest, can judge the helpers that were inlined. */
#ifndef REWRITE_GUARD_HELPERS_H
#define REWRITE_GUARD_HELPERS_H

#include "rewrite/read/tree.h"
#include "rewrite/source/site.h"

/* Each must be compiled whenever the nest is, and its names must mean there what they mean at the
 * nest. */
bool helpers_check(const File *file, const Nest *nest, const Tree *tree, SourceRange site,
                   Refusal *refusal);

#endif
