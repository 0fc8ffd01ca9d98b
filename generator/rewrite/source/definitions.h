/* Every definition of the program's own macros, including those in lines that the preprocessor
 * skipped. Other flags may select any of them. */
#ifndef REWRITE_SOURCE_DEFINITIONS_H
#define REWRITE_SOURCE_DEFINITIONS_H

#include "rewrite/source/macros.h"

/* Gives `variable`, and the macros that could expand to it. Each name has a space on both sides,
 * and the caller frees the result. */
char *definitions_reaching(const Macros *macros, const char *variable);

#endif
