/* What the statements just before a nest give its variables. The guard checks each at run time. */
#ifndef REWRITE_SOURCE_STARTS_H
#define REWRITE_SOURCE_STARTS_H

#include "rewrite/source/site.h"

/* An expression with no effects that is likely to equal the variable where the nest starts, and
 * whose names mean the same there; or the null cursor. */
CXCursor start_of_variable(const File *file, const Nest *nest, CXCursor variable);

bool nest_assigns(const Nest *nest, CXCursor variable);

#endif
