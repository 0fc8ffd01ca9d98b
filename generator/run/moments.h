/* The running sums of one row or column, and the Statistic that a job makes of them. */
#ifndef RUN_MOMENTS_H
#define RUN_MOMENTS_H

#include "run/decode.h"
#include "run/request.h"

/* Zero has seen nothing. */
typedef struct {
    double origin;     /* the first value */
    double count, sum; /* of the differences from it */
    double squares;    /* about the mean, by Welford's method */
    int64_t missing;
    bool has_origin, varies;
} Moments;

/* Adds so many of one value, which may be NaN. Unless they are `counted`, they only show whether
 * the series varies. */
static inline void moments_add(Moments *it, const RunRequest *request, double value, int64_t times,
                               bool counted)
{
    if (isnan(value)) {
        it->missing += times;
        if (request->missing != MISSING_ZERO)
            return;
        value = 0;
    }
    if (!it->has_origin)
        it->origin = value;
    it->has_origin = true;
    it->varies = it->varies || value != it->origin;
    if (!counted)
        return;
    const double difference = value - it->origin, weight = (double)times;
    if (request->scales && it->count > 0) {
        const double step = difference - it->sum / it->count;
        it->squares += step * step * (weight * it->count / (it->count + weight));
    }
    it->sum += weight * difference;
    it->count += weight;
}

/* Whether the series is all zeros once it is standardised. */
bool moments_add_nothing(const Moments *it, const RunRequest *request);

/* For a series of that length. False if its variance is beyond the range of a double. */
bool moments_settle(const Moments *it, const RunRequest *request, int64_t length,
                    Statistic *statistic);

#endif
