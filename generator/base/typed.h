/* Small text files that a person wrote, in whatever editor. */
#ifndef BASE_TYPED_H
#define BASE_TYPED_H

#include "base/text.h"

/* Reads UTF-8 or UTF-16 as ASCII, with no byte-order mark and with \n after each line. A no-break
 * space becomes a space, and any other character beyond ASCII a question mark. */
bool typed_read(const char *path, size_t limit, Text *text, Error *error);

/* Bad input: "PATH:LINE: MESSAGE". */
PRINTF_LIKE(4)
void error_set_at(Error *error, const char *path, int64_t line, const char *format, ...);
#define fail_at(...) (error_set_at(__VA_ARGS__), false)

/* The line of `text` that `at` points into, from 1. */
int64_t line_number(const char *text, const char *at);

#endif
