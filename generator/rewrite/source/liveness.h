/* Whether the rest of a function can see what a nest leaves in a variable. */
#ifndef REWRITE_SOURCE_LIVENESS_H
#define REWRITE_SOURCE_LIVENESS_H

#include "rewrite/source/site.h"

/* True only if it is sure: the variable is automatic, its address is never taken, and each read
 * outside the nest follows an assignment with no nest or label between them. */
bool is_dead_after(const Nest *nest, CXCursor variable);

/* Whether a pointer or a reference could lead to the variable. */
bool is_exposed(const Nest *nest, CXCursor variable);

/* Whether Clang found a read of the variable in that part of the function, and no assignment. */
bool is_only_read_in(const Unit *unit, const Nest *nest, CXCursor variable, SourceRange span);

#endif
