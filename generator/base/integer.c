#include "base/integer.h"

#include <stdlib.h>

int compare_integers(const void *left, const void *right)
{
    const int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

size_t sort_distinct(int64_t *number, size_t count)
{
    size_t kept = 0;
    if (count > 0)
        qsort(number, count, sizeof *number, compare_integers);
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || number[i] != number[kept - 1])
            number[kept++] = number[i];
    return kept;
}

int64_t largest_passing(int64_t limit, bool (*test)(const void *context, int64_t x),
                        const void *context)
{
    int64_t passing = 0;
    while (passing < limit) {
        int64_t middle = limit - (limit - passing) / 2;
        if (test(context, middle))
            passing = middle;
        else
            limit = middle - 1;
    }
    return passing;
}

static bool square_is_within(const void *n, int64_t x)
{
    return x <= *(const int64_t *)n / x;
}

int64_t square_root(int64_t n)
{
    return largest_passing(n, square_is_within, &n);
}

int64_t least_prime_factor(int64_t n)
{
    for (int64_t d = 2; d * d <= n; d++)
        if (n % d == 0)
            return d;
    return n;
}
