/* Small text files that a person wrote, in whatever editor. */
#ifndef BASE_TYPED_H
#define BASE_TYPED_H

#include "base/text.h"

enum { END_OF_DOS_FILE = 0x1A };

typedef enum { UTF8, UTF16_LITTLE, UTF16_BIG } Encoding;

/* From the start of a file: its byte-order mark, or else the nulls of two characters of ASCII. */
Encoding encoding_of(const char *start, size_t bytes);

/* Reads UTF-8 or UTF-16 as ASCII, with no byte-order mark and with \n after each line. A no-break
 * space becomes a space, and any other character beyond ASCII a question mark. */
bool typed_read(const char *path, size_t limit, Text *text, Error *error);

/* Bad input: "PATH:LINE: MESSAGE". */
PRINTF_LIKE(4)
void error_set_at(Error *error, const char *path, int64_t line, const char *format, ...);
#define fail_at(...) (error_set_at(__VA_ARGS__), false)

/* Puts ? for each control character, so that a message can quote the text. */
char *quotable(char *text);

/* The line of `text` that `at` points into, from 1. */
int64_t line_number(const char *text, const char *at);

#endif
