/* What the numbers along one row or column have in common. They are judged by value, so 2001.0 and
 * 2.001e+03 are both years. */
#ifndef FORMATS_SERIES_H
#define FORMATS_SERIES_H

#include "formats/fields.h"

/* Zero is an empty series. */
typedef struct {
    int64_t count;
    int64_t wholes;
    int64_t negatives; /* whole ones, which may be codes for a missing label */
    int64_t years;
    int64_t padded;      /* with zeros, as in 007 */
    int64_t round;       /* multiples of 50 */
    int64_t consecutive; /* as far from `origin` as they are from the start */
    int64_t rises, falls, even_steps;
    bool first_recurs;
    double first, last, step, origin, least, most;
} Series;

/* Adds a field that is a number, given its value. */
void series_add(Series *series, const Field *field, double value);

static inline bool is_year(double whole)
{
    return whole >= 1700 && whole <= 2200;
}

static inline bool series_is_whole(const Series *series)
{
    return series->count > 0 && series->wholes == series->count;
}

/* Whether its numbers are of such a size that some may be years by chance. */
static inline bool series_is_near_years(const Series *series)
{
    return series->least >= 1000 && series->most <= 3000;
}

/* Whether it only rises, or only falls. */
static inline bool series_is_ordered(const Series *series)
{
    return series->count > 1 &&
           (series->rises + 1 == series->count || series->falls + 1 == series->count);
}

/* Whether it is ordered, with all steps of one size. */
static inline bool series_is_even(const Series *series)
{
    return series_is_ordered(series) && series->even_steps + 1 == series->count;
}

/* Whether `some` of its numbers are all of them, but for a few codes such as -9. */
static inline bool series_is_all(const Series *series, int64_t some)
{
    return some > 0 && some + series->negatives == series->count && some >= 3 * series->negatives;
}

#endif
