#include "plan/designs/field.h"

#include "base/integer.h"

#include "schedule/design.h.in"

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
    return polynomial_add(field->order, field->prime, a, scalar, b);
}

int64_t field_times_x(const FiniteField *field, int64_t a)
{
    return polynomial_times_x(field->order, field->prime, field->reduction, a);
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
