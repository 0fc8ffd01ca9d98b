/* What the fuzz targets share. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include "base/files.h"
#include "formats/sink.h"
#include "formats/stream.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool condition)
{
    if (!condition)
        abort();
}

/* A refusal is the user's to mend, and says something. */
static inline bool accepted(bool ok, const Error *error)
{
    require(ok || (error->status == STATUS_USAGE && *error->message));
    return ok;
}

/* A file in memory, which lasts until the next call. */
static inline TextFile file_of(const uint8_t *data, size_t size)
{
    static int descriptor = -1;
    static char path[32];
    if (descriptor < 0)
        descriptor = memfd_create("input", 0);
    snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    require(ftruncate(descriptor, 0) == 0 && descriptor_write(descriptor, data, size, 0));
    return (TextFile){.path = path, .descriptor = descriptor, .size = (int64_t)size};
}

/* A sink that requires finite values, inside a matrix of `left` elements. */
typedef struct {
    Sink sink;
    double value;
    int64_t left;
} CheckedSink;

static inline bool tally_listed(Sink *sink, Error *error)
{
    (void)error;
    require(((CheckedSink *)sink)->left-- > 0 && isfinite(*sink->batch));
    sink->count = 0;
    return true;
}

static inline bool tally_added(Sink *sink, int64_t index, double value, Error *error)
{
    (void)error;
    require(index >= 0 && index < ((CheckedSink *)sink)->left && isfinite(value));
    return true;
}

static inline Sink *tally_begin(CheckedSink *tally, int64_t elements)
{
    *tally = (CheckedSink){
        {.batch = &tally->value, .capacity = 1, .flush = tally_listed, .add = tally_added},
        0,
        elements};
    return &tally->sink;
}

#endif
