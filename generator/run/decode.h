/* Reads a matrix whose file holds it in another form, or that is standardised on the way. */
#ifndef RUN_DECODE_H
#define RUN_DECODE_H

#include "run/matrix.h"

/* What is done to each value of one row or column. The mean is in two parts, so that a large offset
 * costs no digits. */
typedef struct {
    double origin, mean, factor;
    double fill; /* what a missing value becomes in the end */
} Statistic;

static inline double statistic_apply(const Statistic *it, double value)
{
    return isnan(value) ? it->fill : (value - it->origin - it->mean) * it->factor;
}

/* A file for tg_disk_open. The caller frees its `decoder`, once that disk is closed. */
tg_disk_file decoder_open(const Matrix *matrix);

#endif
