/* Lower bounds on loads, by the paper's argument, and its constant q. */
#ifndef PLAN_BOUND_H
#define PLAN_BOUND_H

#include "kernels/operands.h"

/* What Kernel.leading_text says. */
double bound_leading_term(const Problem *problem);

/* That term as text, for P ranks or for one memory. The caller frees it. */
char *bound_leading_text(const Kernel *kernel, bool on_ranks);

/* The kernel's bound, which holds at every size, and never less than reading each input once. It
 * fits, for any problem that has a plan. */
int64_t bound_loads(const Problem *problem);

/* For kernels to state their bounds: N(N - 1)·factor/√(divisor·S) - 2S, rounded up. */
int64_t bound_of_products(const Problem *problem, int64_t factor, int64_t divisor);

/* The same, less twice the words of the result. Each of those may start as zero, and end as an
 * operand, and so serve twice without a load. */
int64_t bound_less_result(const Problem *problem, int64_t factor, int64_t divisor);

/* The product of the primes up to k - 2, in decimal. The caller frees it. */
char *bound_primorial(int64_t k);

#endif
