/* The value that an integer variable is likely to have. The guard checks it at run time. */
#ifndef REWRITE_SOURCE_CONSTANTS_H
#define REWRITE_SOURCE_CONSTANTS_H

#include "rewrite/source/cursor.h"

/* Calls in headers are left out, since those are long and seldom pass a size. */
Cursors calls_in_own_code(CXTranslationUnit unit);

/* From its initialiser or its one assignment, or for a parameter, the most that a call passes. */
bool constant_of_variable(const Cursors *calls, CXCursor declaration, int64_t *value);

/* Whether the language itself fixes its value: it is an enumerator, or const with a constant. */
bool is_true_constant(CXCursor declaration);

#endif
