#include "plan/bound.h"

#include "base/memory.h"

#include <gmp.h>
#include <math.h>

double bound_leading_term(const Problem *problem)
{
    double n = (double)problem->n;
    double depth = problem->kernel == KERNEL_SYRK ? (double)problem_depth(problem) : n / 3;
    return n * n * depth / sqrt(2 * (double)problem_joint_budget(problem));
}

/* The least integer y with y ≥ a·b/√d, found as the least with y² ≥ (a·b)²/d. */
static int64_t divide_by_root(int64_t a, int64_t b, int64_t d)
{
    mpz_t y, remainder;
    mpz_init_set_si(y, a);
    mpz_init(remainder);
    mpz_mul_si(y, y, b);
    mpz_mul(y, y, y);
    mpz_cdiv_q_ui(y, y, (unsigned long)d);
    mpz_sqrtrem(y, remainder, y);
    int64_t result = mpz_get_si(y) + (mpz_sgn(remainder) > 0);
    mpz_clears(y, remainder, NULL);
    return result;
}

int64_t bound_loads(const Problem *problem)
{
    int64_t n = problem->n, s = problem_joint_budget(problem), depth = problem_depth(problem);
    int64_t result = problem_reads_result(problem) ? triangle(n) : 0;
    if (n == 0)
        return 0;
    if (problem->kernel == KERNEL_SOLVE)
        return depth > 0 ? triangle(n) + n * depth : 0;
    if (problem->kernel == KERNEL_SYRK)
        return max(divide_by_root(n * (n - 1), depth, 2 * s) - 2 * s, result + n * depth);
    return max(divide_by_root(n * (n - 1), max(n - 2, 0), 18 * s) - 2 * s, result);
}

char *bound_primorial(int64_t k)
{
    mpz_t q;
    mpz_init(q);
    mpz_primorial_ui(q, (unsigned long)max(k - 2, 0));
    char *digits = allocate(mpz_sizeinbase(q, 10) + 2, 1);
    mpz_get_str(digits, 10, q);
    mpz_clear(q);
    return digits;
}
