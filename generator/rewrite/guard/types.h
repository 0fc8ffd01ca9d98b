/* The conditions under which a nest has the types that Clang found in it. Given the same tokens,
 * its types follow from those of the names that it uses, and from the widths of the integer types.
 */
#ifndef REWRITE_GUARD_TYPES_H
#define REWRITE_GUARD_TYPES_H

#include "rewrite/read/tree.h"
#include "rewrite/source/site.h"

/* The conditions are constants, and evaluate nothing of the program's. */
void guard_types(const File *file, const Nest *nest, const Tree *tree, SourceRange site,
                 Text *guard);
void guard_integer_ranges(const Tree *tree, Text *guard);

#endif
