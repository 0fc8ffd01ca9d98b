/* The conditions under which a nest has the types that Clang found in it. Given the same tokens,
 * its types follow from those of the names that it uses, and from the widths of the integer types.
 */
#ifndef REWRITE_GUARD_TYPES_H
#define REWRITE_GUARD_TYPES_H

#include "rewrite/model/tree.h"
#include "rewrite/source/site.h"

/* The conditions are constants, and evaluate nothing of the program's. */
bool guard_types(const File *file, const Nest *nest, SourceRange site, Text *guard,
                 Refusal *refusal);
void guard_integer_ranges(const Tree *tree, Text *guard);

#endif
