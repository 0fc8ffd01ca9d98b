/* Where a reader of text sends a dense matrix. A call that returns false ends the reading. */
#ifndef FORMATS_SINK_H
#define FORMATS_SINK_H

#include "formats/requirement.h"

typedef struct Sink Sink;

struct Sink {
    Requirement requirement;
    /* A reader either lists every element in the order of storage, through sink_put, */
    double *batch;
    int64_t count, capacity;
    bool (*flush)(Sink *sink, Error *error); /* takes the batch, and zeroes its count */
    /* or adds to any of them, which start at zero. */
    bool (*add)(Sink *sink, int64_t index, double value, Error *error);
};

static inline bool sink_put(Sink *sink, double value, Error *error)
{
    sink->batch[sink->count++] = value;
    return sink->count < sink->capacity || sink->flush(sink, error);
}

#endif
