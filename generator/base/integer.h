/* Integer arithmetic on sizes, which are never negative. */
#ifndef BASE_INTEGER_H
#define BASE_INTEGER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Wide enough for N²M at the largest N and M that a problem may have. */
__extension__ typedef __int128 Wide;

static inline int64_t min(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t max(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline int64_t ceil_div(int64_t a, int64_t b)
{
    return (a + b - 1) / b;
}

static inline int64_t round_up(int64_t a, int64_t multiple)
{
    return ceil_div(a, multiple) * multiple;
}

/* The words in a triangle of side n, its diagonal included. */
static inline int64_t triangle(int64_t n)
{
    return n * (n + 1) / 2;
}

/* The result is rounded down. */
int64_t square_root(int64_t n);

/* `n` must be 2 or more. */
int64_t least_prime_factor(int64_t n);

/* For qsort and bsearch, on int64_t. */
int compare_integers(const void *left, const void *right);

/* Sorts the numbers and drops their repeats. Returns how many are left. */
size_t sort_distinct(int64_t *number, size_t count);

/* Returns the largest x from 1 to `limit` that passes `test`, or 0. If a number passes, all below
 * it must pass too. */
int64_t largest_passing(int64_t limit, bool (*test)(const void *context, int64_t x),
                        const void *context);

#endif
