/* The name that the user gives a kernel, and the identifiers that it might collide with. */
#ifndef EMIT_NAMES_H
#define EMIT_NAMES_H

#include "base/error.h"

/* Refuses what is no C identifier, or belongs to C, C++ or the runtime. */
bool name_check(const char *name, Error *error);

/* As it starts the header's macros. The caller frees the result. */
char *name_in_capitals(const char *name);

/* Whether `identifier` occurs in `code`, outside comments and strings. */
bool code_mentions(const char *code, const char *identifier);

/* Stands for the kernel's name in code that is passed to code_with_name. */
#define NAME_MARK "\001"

/* Puts `name` in the place of each NAME_MARK. If the code has a function, type or constant of its
 * own by that name, that one gives way. The caller frees the result. */
char *code_with_name(const char *code, const char *name);

/* Puts `prefix` before every name that the code declares at file scope or defines as a macro. The
 * caller frees the result. */
char *code_with_prefix(const char *code, const char *prefix);

/* Leaves out comments and empty lines. The caller frees the result. */
char *code_without_comments(const char *code);

#endif
