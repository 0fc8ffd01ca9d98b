/* Plain C, which also builds without trigen. */
#include "loops.h"

#include <math.h>

void factor_normal_equations(double x[SAMPLES][FEATURES], double ridge,
                             double l[FEATURES][FEATURES])
{
#pragma scop
    for (int i = 0; i < FEATURES; i++) {
        for (int j = 0; j <= i; j++) {
            double sum = 0;
            for (int k = 0; k < SAMPLES; k++)
                sum += x[k][i] * x[k][j];
            l[i][j] = sum;
        }
    }
#pragma endscop

    for (int i = 0; i < FEATURES; i++)
        l[i][i] += ridge;

#pragma scop
    for (int i = 0; i < FEATURES; i++) {
        for (int j = 0; j <= i; j++) {
            double rest = l[i][j];
            for (int k = 0; k < j; k++)
                rest -= l[i][k] * l[j][k];
            l[i][j] = i == j ? sqrt(rest) : rest / l[j][j];
        }
    }
#pragma endscop
}
