/* A text file of any size, seen through a window. In the window it is UTF-8 or a legacy code page,
 * with no byte-order mark, and every line ends with \n. */
#ifndef FORMATS_STREAM_H
#define FORMATS_STREAM_H

#include "base/typed.h"

/* Fuzzers make short files, which should still cross the window's edge. */
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { LONGEST_FIELD = 64, STREAM_CHUNK = 256 };
#else
enum { LONGEST_FIELD = 4096, STREAM_CHUNK = 256 << 10 };
#endif

enum { STREAM_AHEAD = 2 * LONGEST_FIELD };

typedef struct {
    const char *path;
    int descriptor;
    int64_t size;
    void (*on_read)(void *user, int64_t bytes); /* may be null */
    void *user;
    int64_t skipped_lines; /* every stream starts after these */
} TextFile;

typedef struct {
    const TextFile *file;
    const char *at, *end; /* a null character stands at the end, and nowhere before it */
    int64_t line;         /* from 1; whoever passes a \n counts it */
    int64_t offset;
    Encoding encoding;
    bool finished, after_return;
    char *window;
    Error failure; /* ends the text early */
} Stream;

void stream_open(const TextFile *file, Stream *stream);

/* Returns `ok`, unless reading failed, which is then the error. */
bool stream_close(Stream *stream, bool ok, Error *error);

void stream_refill(Stream *stream);

/* Brings STREAM_AHEAD bytes into the window, or all that are left. Returns false at the end. */
static inline bool stream_look(Stream *stream)
{
    if (stream->end - stream->at < STREAM_AHEAD && !stream->finished)
        stream_refill(stream);
    return stream->at < stream->end;
}

/* Skips spaces, and tabs too unless they are significant. */
static inline bool stream_skip_blanks(Stream *stream, bool tabs)
{
    while (stream_look(stream) && (*stream->at == ' ' || (tabs && *stream->at == '\t')))
        stream->at++;
    return stream->at < stream->end;
}

void stream_skip_line(Stream *stream);

#endif
