/* A Kalman filter's measurement update, for readings z = H·x + v whose noises v are independent. */
#ifndef FILTER_H
#define FILTER_H

#include "innovate.h"

enum { STATES = INNOVATE_M, SENSORS = INNOVATE_N };

/* The lower triangle of the covariance P, with the state x as one more row. An update subtracts its
 * normalised innovation squared from the last element of that row. */
typedef struct {
    float row[STATES + 1][STATES + 1];
} Estimate;

typedef struct {
    float sensitivity[STATES + 1][SENSORS]; /* Hᵀ, above a row of zeros */
    float reading[SENSORS], variance[SENSORS];
} Measurement;

/* The most stack that one of the update's kernels takes, as their headers state it. */
extern const size_t filter_stack_bytes;

/* Returns 0, or the status of the kernel that failed. That is positive if H·P·Hᵀ + R is not
 * positive definite, and the estimate is then unchanged. */
int filter_update(Estimate *estimate, const Measurement *measurement);

#endif
