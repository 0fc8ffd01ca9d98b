#include "formats/series.h"

#include <math.h>
#include <string.h>

static bool is_digits(const char *text)
{
    return !text[strspn(text, "0123456789")];
}

/* Every large double is whole. Beyond 64 bits, only plain digits show that it was meant to be. */
static bool is_whole(const Field *field, double value)
{
    return fabs(value) <= 0x1p64 ? value == floor(value) : is_digits(field->text);
}

static void add_whole(Series *series, const Field *field, double value)
{
    double origin = value - (double)series->count;
    if (series->wholes == series->negatives)
        series->origin = origin;
    series->wholes++;
    series->negatives += value < 0;
    series->years += is_year(value);
    series->padded += field->text[0] == '0' && field->text[1] && is_digits(field->text);
    series->round += fmod(value, 50) == 0;
    series->consecutive += value >= 0 && origin == series->origin;
}

/* Steps may differ a little, since the numbers were rounded when they were written. */
static void add_step(Series *series, double value)
{
    double step = value - series->last;
    if (series->count == 1)
        series->step = step;
    series->rises += step > 0;
    series->falls += step < 0;
    series->even_steps += fabs(step - series->step) <= 1e-3 * fabs(step);
    series->first_recurs = series->first_recurs || value == series->first;
}

void series_add(Series *series, const Field *field, double value)
{
    if (series->count == 0)
        series->first = series->least = series->most = value;
    else
        add_step(series, value);
    if (is_whole(field, value))
        add_whole(series, field, value);
    series->least = fmin(series->least, value);
    series->most = fmax(series->most, value);
    series->last = value;
    series->count++;
}
