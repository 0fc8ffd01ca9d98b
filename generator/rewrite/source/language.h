/* Tells C++ from C, as a compiler does. */
#ifndef REWRITE_SOURCE_LANGUAGE_H
#define REWRITE_SOURCE_LANGUAGE_H

#include <stdbool.h>

/* Whether a compiler with these flags, which end with null, would take the file for C++. */
bool language_is_cpp(const char *path, char *const *flags);

/* Whether its name is that of a file of either language. */
bool language_has_suffix(const char *path);

#endif
