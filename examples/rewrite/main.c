/* Factors the normal equations of a ridge regression, and checks the last row of the factor. */
#include "loops.h"

#include <math.h>
#include <stdio.h>

int main(void)
{
    static double x[SAMPLES][FEATURES], l[FEATURES][FEATURES];
    const double ridge = 0.5;
    for (int k = 0; k < SAMPLES; k++)
        for (int i = 0; i < FEATURES; i++)
            x[k][i] = sin((k + 1.0) * (i + 1.0));
    factor_normal_equations(x, ridge, l);

    const int last = FEATURES - 1;
    double error = 0;
    for (int j = 0; j <= last; j++) {
        double difference = j == last ? ridge : 0;
        for (int k = 0; k < SAMPLES; k++)
            difference += x[k][last] * x[k][j];
        for (int k = 0; k <= j; k++)
            difference -= l[last][k] * l[j][k];
        error += fabs(difference);
    }
    printf("the last row of L·Lᵀ is off by %.1e in all\n", error);
    return !(error < 1e-9);
}
