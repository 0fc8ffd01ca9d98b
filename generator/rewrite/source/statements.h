/* The shapes of statements, where libclang's children alone do not tell them. */
#ifndef REWRITE_SOURCE_STATEMENTS_H
#define REWRITE_SOURCE_STATEMENTS_H

#include "rewrite/source/site.h"

/* A clause that is absent is the null cursor. */
typedef struct {
    CXCursor first, test, step, body;
} LoopParts;

/* `for` or `while`. */
bool cursor_is_loop(CXCursor cursor);

/* False unless the loop has a test, and that is an expression. */
bool loop_parts(const File *file, CXCursor loop, LoopParts *parts);

/* Whether an `if` or a `?:` has a condition and its branches, and no declaration or first clause.
 */
bool cursor_is_plain_if(const Unit *unit, CXCursor cursor);

/* Whether it ends by leaving the loop, the function or the program. */
bool cursor_leaves(CXCursor statement);

/* Whether it is a cast to void that has no effect. */
bool cursor_is_idle_cast(CXCursor cursor);

#endif
