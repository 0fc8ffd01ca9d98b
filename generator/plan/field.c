#include "plan/field.h"

#include "base/integer.h"

bool is_prime_power(int64_t n)
{
    if (n < 2)
        return false;
    for (int64_t prime = least_prime_factor(n); n % prime == 0;)
        n /= prime;
    return n == 1;
}

int64_t field_add(const FiniteField *field, int64_t a, int64_t scalar, int64_t b)
{
    int64_t p = field->prime, sum = 0;
    for (int64_t place = 1; place < field->order; place *= p)
        sum += (a / place + scalar * (b / place)) % p * place;
    return sum;
}

int64_t field_times_x(const FiniteField *field, int64_t a)
{
    int64_t shifted = a * field->prime;
    return field_add(field, shifted % field->order, shifted / field->order, field->reduction);
}

int64_t field_period(const FiniteField *field)
{
    for (int64_t n = 1, power = 1; n < field->order; n++) {
        power = field_times_x(field, power);
        if (power == 1)
            return n;
    }
    return 0;
}

FiniteField field_create(int64_t order)
{
    FiniteField field = {order, least_prime_factor(order), 1};
    while (field.reduction % field.prime == 0 || field_period(&field) != order - 1)
        field.reduction++;
    return field;
}
