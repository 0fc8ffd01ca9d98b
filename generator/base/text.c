#include "base/text.h"

#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void text_add_bytes(Text *text, const char *bytes, size_t length)
{
    if (!text->data || text->length + length >= text->capacity) {
        text->capacity = 2 * (text->length + length) + 1;
        text->data = reallocate(text->data, text->capacity, 1);
    }
    memcpy(text->data + text->length, bytes, length);
    text->length += length;
    text->data[text->length] = '\0';
}

/* The piece is formatted apart, since an argument may point into the text. */
void text_add_list(Text *text, const char *format, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    char short_piece[256];
    const int length = vsnprintf(short_piece, sizeof short_piece, format, copy);
    va_end(copy);
    if (length < 0)
        die("out of memory");
    char *long_piece = (size_t)length < sizeof short_piece ? NULL : allocate((size_t)length + 1, 1);
    if (long_piece)
        vsnprintf(long_piece, (size_t)length + 1, format, arguments);
    text_add_bytes(text, long_piece ? long_piece : short_piece, (size_t)length);
    free(long_piece);
}

void text_add(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_add_list(text, format, arguments);
    va_end(arguments);
}

void text_line(Text *text, int depth, const char *format, ...)
{
    text_add(text, "%*s", 4 * depth, "");
    va_list arguments;
    va_start(arguments, format);
    text_add_list(text, format, arguments);
    va_end(arguments);
    text_add(text, "\n");
}

const char *text_string(const Text *text)
{
    return text->data ? text->data : "";
}

char *text_take(Text *text)
{
    char *string = text->data ? text->data : string_copy("");
    *text = (Text){0};
    return string;
}

void text_free(Text *text)
{
    free(text->data);
    *text = (Text){0};
}

char *string_format(const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    return text_take(&text);
}

char *string_cut(char **rest, char separator)
{
    char *field = *rest, *end = field ? strchr(field, separator) : NULL;
    if (end)
        *end = '\0';
    *rest = end ? end + 1 : NULL;
    return field;
}
