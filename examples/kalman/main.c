/* Estimates the temperature at 96 places along a rod, from 24 sensors that move between updates.
 * The covariance takes 37 KiB, and the scratchpad has 16. */
#include "board.h"
#include "filter.h"
#include "reference.h"

enum { UPDATES = 4, SPACING = STATES / SENSORS };

static Estimate estimate;
static Reference reference;
static Measurement measurement;
static int status;

static float true_temperature(int place)
{
    return 4.0F * (float)(place * (STATES - place)) / (STATES * STATES);
}

/* The mean is 0, the variance is 1, and the correlation falls by a tenth with each place. */
static void set_prior(void)
{
    for (int i = 0; i < STATES; i++) {
        float correlation = 1;
        for (int j = i; j >= 0; j--) {
            estimate.row[i][j] = correlation;
            reference.covariance[i][j] = reference.covariance[j][i] = correlation;
            correlation *= 0.9F;
        }
    }
}

/* Each sensor reads a weighted mean of two neighbouring places, and is off by up to 0.1. */
static void measure(int round)
{
    __builtin_memset(&measurement, 0, sizeof measurement);
    for (int s = 0; s < SENSORS; s++) {
        const int place = s * SPACING + round % SPACING, next = place ? place - 1 : 1;
        const float error = 0.05F * (float)((s * 3 + round) % 5 - 2);
        measurement.sensitivity[place][s] = 0.75F;
        measurement.sensitivity[next][s] = 0.25F;
        measurement.reading[s] =
            0.75F * true_temperature(place) + 0.25F * true_temperature(next) + error;
        measurement.variance[s] = 0.005F;
    }
}

static void update(void)
{
    status = filter_update(&estimate, &measurement);
}

static float mean_variance(void)
{
    float sum = 0;
    for (int i = 0; i < STATES; i++)
        sum += estimate.row[i][i];
    return sum / STATES;
}

int main(void)
{
    uint32_t stack = 0, wrong = 0;
    set_prior();
    board_start_timer(20000);
    for (int round = 0; round < UPDATES && status == 0; round++) {
        measure(round);
        const uint32_t used = board_measure_stack(update);
        stack = used > stack ? used : stack;
        reference_update(&reference, &measurement);
        wrong += reference_count_wrong(&reference, &estimate, 1e-5);
        board_report("mean variance, in thousandths: ", (uint32_t)(1000 * mean_variance()));
    }
    board_report("wrong elements: ", wrong);
    board_report("bytes of stack: ", stack);
    return status != 0 || wrong > 0 || stack > filter_stack_bytes;
}
