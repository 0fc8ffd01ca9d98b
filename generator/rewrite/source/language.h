/* Tells C++ from C, as a compiler does. A kernel is C, and a C++ compiler would leave it out. */
#ifndef REWRITE_SOURCE_LANGUAGE_H
#define REWRITE_SOURCE_LANGUAGE_H

#include "base/error.h"

/* Fails if a compiler with these flags, which end with null, would take the file for C++. */
bool language_check(const char *path, char *const *flags, Error *error);

#endif
