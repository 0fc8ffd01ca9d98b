/* The same update by another method, to check the filter: in double, and one reading at a time, so
 * that nothing is factored. */
#ifndef REFERENCE_H
#define REFERENCE_H

#include "filter.h"

typedef struct {
    double state[STATES], covariance[STATES][STATES];
} Reference;

void reference_update(Reference *reference, const Measurement *measurement);

/* How many elements of the state and the covariance differ by more than `tolerance`, or are NaN. */
uint32_t reference_count_wrong(const Reference *reference, const Estimate *estimate,
                               double tolerance);

#endif
