/* The sample covariance of random walks, which tends to min(i, j), counted from 1.
 *
 * usage: covariance [SAMPLES] */
#include "gram.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { VARIABLES = GRAM_N };

static float random_step(void)
{
    static uint64_t state = 1;
    state = state * UINT64_C(6364136223846793005) + 1;
    return state >> 63 ? 1.0F : -1.0F;
}

static void draw_walks(float (*sample)[VARIABLES], size_t samples)
{
    for (size_t s = 0; s < samples; s++)
        for (int i = 0; i < VARIABLES; i++)
            sample[s][i] = (i ? sample[s][i - 1] : 0) + random_step();
}

int main(int argc, char **argv)
{
    static _Alignas(64) char workspace[GRAM_WORKSPACE_BYTES];
    static float covariance[VARIABLES][VARIABLES];
    size_t samples = argc > 1 ? strtoul(argv[1], NULL, 10) : 100003;
    float(*sample)[VARIABLES] = samples ? calloc(samples, sizeof *sample) : NULL;
    if (!sample) {
        fprintf(stderr, "usage: covariance [SAMPLES]\n");
        return 1;
    }
    draw_walks(sample, samples);
    int status =
        gram(samples, 1 / (float)samples, *sample, VARIABLES, 0, *covariance, VARIABLES, workspace);
    free(sample);
    if (status != 0) {
        fprintf(stderr, "gram: %s\n", tg_status_text(status));
        return 1;
    }
    int strays = 0;
    for (int i = 0; i < VARIABLES; i++)
        for (int j = 0; j <= i; j++)
            strays += !(fabs((double)covariance[i][j] - (j + 1)) <
                        6 * sqrt(2.0 * (i + 1) * (j + 1) / (double)samples));
    printf("%zu samples: %d covariances lie six standard errors from min(i, j)\n", samples, strays);
    return strays > 0;
}
