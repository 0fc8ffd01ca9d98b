#include "base/typed.h"

#include "base/files.h"

#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, NO_BREAK_SPACE = 0xA0 };

Encoding encoding_of(const char *start, size_t bytes)
{
    if (bytes >= 2 && (memcmp(start, "\xFF\xFE", 2) == 0 || memcmp(start, "\xFE\xFF", 2) == 0))
        return *start == '\xFF' ? UTF16_LITTLE : UTF16_BIG;
    if (bytes >= 4 && !start[0] != !start[1] && !start[0] == !start[2] && !start[1] == !start[3])
        return *start ? UTF16_LITTLE : UTF16_BIG;
    return UTF8;
}

typedef struct {
    const unsigned char *at, *end;
    Encoding encoding;
} Decoder;

static unsigned next_character(Decoder *in)
{
    unsigned first = *in->at++;
    if (in->encoding != UTF8) {
        unsigned second = in->at < in->end ? *in->at++ : 0xFF;
        return in->encoding == UTF16_BIG ? first << 8 | second : second << 8 | first;
    }
    unsigned character = first;
    for (int more = 0; first >= 0xC0 && more < 3 && in->at < in->end && *in->at >> 6 == 2; more++)
        character = (more ? character : first & 0x1F) << 6 | (*in->at++ & 0x3FU);
    return first >= 0x80 && character < 0x80 ? '?' : character;
}

static void decode(const Text *raw, Text *text)
{
    const char *bytes = text_string(raw);
    Decoder in = {(const unsigned char *)bytes, (const unsigned char *)bytes + raw->length,
                  encoding_of(bytes, raw->length)};
    for (unsigned previous = 0, c = 0; in.at < in.end; previous = c) {
        c = next_character(&in);
        if (c == BYTE_ORDER_MARK || (c == '\n' && previous == '\r') ||
            (c == END_OF_DOS_FILE && in.at == in.end))
            continue;
        bool plain = (c >= ' ' && c <= '~') || c == '\t' || c == '\n';
        char ascii = (char)(plain ? c : c == '\r' ? '\n' : c == NO_BREAK_SPACE ? ' ' : '?');
        text_add_bytes(text, &ascii, 1);
    }
}

bool typed_read(const char *path, size_t limit, Text *text, Error *error)
{
    Text raw = {0};
    bool ok = file_read(path, limit, &raw, error);
    if (ok)
        decode(&raw, text);
    text_free(&raw);
    return ok;
}

void error_set_at(Error *error, const char *path, int64_t line, const char *format, ...)
{
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&message, format, arguments);
    va_end(arguments);
    error_set(error, STATUS_USAGE, "%s:%" PRId64 ": %s", path, line, text_string(&message));
    text_free(&message);
}

int64_t line_number(const char *text, const char *at)
{
    int64_t line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}

char *quotable(char *text)
{
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == 0x7F)
            *c = '?';
    return text;
}
