#include "plan/bound.h"

#include "base/memory.h"

#include <gmp.h>
#include <math.h>
#include <string.h>

double bound_leading_term(const Problem *problem)
{
    double n = (double)problem->n, m = problem_depth(problem) > 0 ? (double)problem->m : 0;
    return problem->kernel->leading_factor * n * n * m /
           sqrt((double)problem_joint_budget(problem));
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

int64_t bound_of_products(const Problem *problem, int64_t factor, int64_t divisor)
{
    int64_t n = problem->n, s = problem_joint_budget(problem);
    return divide_by_root(n * (n - 1), factor, divisor * s) - 2 * s;
}

int64_t bound_less_result(const Problem *problem, int64_t factor, int64_t divisor)
{
    Wide bound = bound_of_products(problem, factor, divisor) -
                 2 * problem_words(problem, kernel_result(problem->kernel));
    return bound > 0 ? (int64_t)bound : 0;
}

int64_t bound_loads(const Problem *problem)
{
    const Kernel *kernel = problem->kernel;
    Wide inputs = 0;
    if (problem_words(problem, kernel_result(kernel)) == 0)
        return 0;
    for (int i = 0; i < kernel_operands(kernel); i++)
        inputs += problem_reads(problem, i) ? problem_words(problem, i) : 0;
    return max(kernel->bound(problem), (int64_t)inputs);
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

char *bound_leading_text(const Kernel *kernel, bool on_ranks)
{
    const char *text = kernel->leading_text, *budget = strrchr(text, 'S');
    return string_format("%.*s%s%s", (int)(budget - text), text, on_ranks ? "P" : "", budget);
}
