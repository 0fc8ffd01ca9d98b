#include "reference.h"

#include <stdbool.h>

static void take_reading(Reference *reference, const Measurement *measurement, int sensor)
{
    double cross[STATES] = {0};
    double residual = measurement->reading[sensor], variance = measurement->variance[sensor];
    for (int i = 0; i < STATES; i++) {
        for (int j = 0; j < STATES; j++)
            cross[i] += reference->covariance[i][j] * measurement->sensitivity[j][sensor];
        residual -= measurement->sensitivity[i][sensor] * reference->state[i];
        variance += measurement->sensitivity[i][sensor] * cross[i];
    }
    for (int i = 0; i < STATES; i++) {
        const double gain = cross[i] / variance;
        reference->state[i] += gain * residual;
        for (int j = 0; j < STATES; j++)
            reference->covariance[i][j] -= gain * cross[j];
    }
}

void reference_update(Reference *reference, const Measurement *measurement)
{
    for (int sensor = 0; sensor < SENSORS; sensor++)
        take_reading(reference, measurement, sensor);
}

static bool is_near(double expected, float actual, double tolerance)
{
    return __builtin_fabs(expected - actual) <= tolerance;
}

uint32_t reference_count_wrong(const Reference *reference, const Estimate *estimate,
                               double tolerance)
{
    uint32_t wrong = 0;
    for (int i = 0; i < STATES; i++) {
        wrong += !is_near(reference->state[i], estimate->row[STATES][i], tolerance);
        for (int j = 0; j <= i; j++)
            wrong += !is_near(reference->covariance[i][j], estimate->row[i][j], tolerance);
    }
    return wrong;
}
