#include "formats/stream.h"

#include "base/files.h"
#include "base/integer.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* UTF-16 grows by half at most. Its raw chunk waits at the far end of the window. */
enum { RAW_AT = STREAM_AHEAD + 2 * STREAM_CHUNK, WINDOW_BYTES = RAW_AT + STREAM_CHUNK };

void stream_open(const TextFile *file, Stream *stream)
{
    char *window = allocate(WINDOW_BYTES, 1);
    *stream = (Stream){.file = file, .at = window, .end = window, .line = 1, .window = window};
    stream_refill(stream);
    while (strncmp(stream->at, "\xEF\xBB\xBF", 3) == 0)
        stream->at += 3;
    while (stream->line <= file->skipped_lines && stream_look(stream))
        stream_skip_line(stream);
}

bool stream_close(Stream *stream, bool ok, Error *error)
{
    free(stream->window);
    if (stream->failure.status != STATUS_DONE)
        *error = stream->failure;
    return ok && stream->failure.status == STATUS_DONE;
}

/* Each half of a surrogate pair passes as a character of its own, which no number holds. */
static char *from_utf16(const unsigned char *raw, size_t bytes, bool big, char *to)
{
    for (size_t i = 0; i < bytes; i += 2) {
        unsigned c = i + 1 == bytes ? '?' : (unsigned)raw[i + !big] << 8 | raw[i + big];
        if (c >= 0x800)
            *to++ = (char)(0xE0 | c >> 12);
        if (c >= 0x80)
            *to++ = (char)(c >= 0x800 ? 0x80 | (c >> 6 & 0x3F) : 0xC0 | c >> 6);
        *to++ = (char)(c >= 0x80 ? 0x80 | (c & 0x3F) : c);
    }
    return to;
}

/* Copies the text, with \n for each \r and \r\n. It may be moved in place. */
static char *unify_lines(Stream *stream, const char *from, const char *end, char *to)
{
    while (from < end) {
        from += stream->after_return && *from == '\n';
        const char *stop = memchr(from, '\r', (size_t)(end - from));
        size_t length = (size_t)((stop ? stop : end) - from);
        if (to != from)
            memmove(to, from, length);
        to += length;
        stream->after_return = stop != NULL;
        if (stop)
            *to++ = '\n';
        from += length + (stop != NULL);
    }
    return to;
}

/* Appends the next chunk at `to`, and returns its end. */
static char *add_chunk(Stream *stream, char *to)
{
    const TextFile *file = stream->file;
    bool is_plain = stream->offset > 0 && stream->encoding == UTF8;
    char *raw = is_plain ? to : stream->window + RAW_AT, *end = to;
    size_t bytes = (size_t)min(STREAM_CHUNK, file->size - stream->offset);
    if (!descriptor_read(file->descriptor, raw, bytes, stream->offset)) {
        error_set_errno(&stream->failure, "read", file->path);
        return to;
    }
    if (file->on_read)
        file->on_read(file->user, (int64_t)bytes);
    if (stream->offset == 0)
        stream->encoding = encoding_of(raw, bytes);
    stream->offset += (int64_t)bytes;
    if (stream->encoding == UTF8)
        end = unify_lines(stream, raw, raw + bytes, to);
    else
        end = unify_lines(
            stream, to, from_utf16((unsigned char *)raw, bytes, stream->encoding == UTF16_BIG, to),
            to);
    if (!memchr(to, '\0', (size_t)(end - to)))
        return end;
    error_set(&stream->failure, STATUS_USAGE,
              "%s is not text in UTF-8 or UTF-16: it holds a null character\n"
              "if it is raw binary, give its shape with -n and -m, and its type with --dtype",
              file->path);
    return to;
}

void stream_refill(Stream *stream)
{
    size_t kept = (size_t)(stream->end - stream->at);
    char *end = (char *)memmove(stream->window, stream->at, kept) + kept;
    while (end - stream->window < STREAM_AHEAD && !stream->finished) {
        end = add_chunk(stream, end);
        stream->finished = stream->offset == stream->file->size || stream->failure.status;
    }
    if (stream->finished && end > stream->window && end[-1] == END_OF_DOS_FILE)
        end--;
    if (stream->finished && (end == stream->window || end[-1] != '\n'))
        *end++ = '\n';
    *end = '\0';
    stream->at = stream->window;
    stream->end = end;
}

void stream_skip_line(Stream *stream)
{
    for (const char *stop = NULL; !stop && stream_look(stream);) {
        stop = memchr(stream->at, '\n', (size_t)(stream->end - stream->at));
        stream->at = stop ? stop + 1 : stream->end;
    }
    stream->line++;
}
