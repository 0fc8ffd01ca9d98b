/* A string that grows. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/error.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stddef.h>

/* Zero is the empty text. */
typedef struct {
    char *data;
    size_t length, capacity;
} Text;

void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add_list(Text *text, const char *format, va_list arguments);
PRINTF_LIKE(2) void text_add(Text *text, const char *format, ...);

/* Adds a whole line, indented by `depth` levels of four spaces. */
PRINTF_LIKE(3) void text_line(Text *text, int depth, const char *format, ...);

/* Valid until the text changes. */
const char *text_string(const Text *text);

/* Gives up the string, which the caller frees, and leaves the text empty. */
char *text_take(Text *text);
void text_free(Text *text);

/* The caller frees the result. */
PRINTF_LIKE(1) char *string_format(const char *format, ...);

/* Ends `*rest` at its first separator, and returns that first field. `*rest` moves to the next
 * field, or becomes null after the last. If it is null already, so is the result. */
char *string_cut(char **rest, char separator);

/* The ending of a regular noun, for so many. */
static inline const char *plural(int64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
