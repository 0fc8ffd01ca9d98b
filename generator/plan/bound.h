/* The paper's lower bounds on loads, and its constant q. */
#ifndef PLAN_BOUND_H
#define PLAN_BOUND_H

#include "base/integer.h"
#include "problem/problem.h"

/* N²M/√(2S) for SYRK, and N³/(3√(2S)) for Cholesky. */
double bound_leading_term(const Problem *problem);

/* The bound that holds at every size, exactly, and never less than reading the input once. It
 * fits, for any problem that has a plan. */
int64_t bound_loads(const Problem *problem);

/* The product of the primes up to k - 2, in decimal. The caller frees it. */
char *bound_primorial(int64_t k);

#endif
