/* What Clang's preprocessor makes of a piece of code. libclang does not tell that, so the file is
 * parsed again with the piece turned into a string. */
#ifndef REWRITE_SOURCE_PREPROCESS_H
#define REWRITE_SOURCE_PREPROCESS_H

#include "rewrite/source/unit.h"

/* Stands for __LINE__ and __FILE__, which no guard could compare. */
#define PREPROCESS_PLACE "tg_place_in_file"

/* Expands `code`, which is in parentheses, with the macros that hold at the statements `site`.
 * Gives a string literal that the caller frees, or null if the parentheses do not match. */
char *preprocess_to_literal(const Unit *unit, SourceRange site, const char *code);

#endif
