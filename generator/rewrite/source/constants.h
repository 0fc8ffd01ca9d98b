/* The value that an integer variable is likely to have. The guard checks it at run time. */
#ifndef REWRITE_SOURCE_CONSTANTS_H
#define REWRITE_SOURCE_CONSTANTS_H

#include "rewrite/source/cursor.h"

/* From its initialiser or its one assignment, or for a parameter, the most that a call passes. */
bool constant_of_variable(CXCursor declaration, int64_t *value);

#endif
