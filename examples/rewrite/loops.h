#ifndef LOOPS_H
#define LOOPS_H

#ifndef FEATURES
#define FEATURES 300
#endif
#define SAMPLES 400

/* Leaves the Cholesky factor of XᵀX + ridge·I in the lower triangle of L. */
void factor_normal_equations(double x[SAMPLES][FEATURES], double ridge,
                             double l[FEATURES][FEATURES]);

#endif
