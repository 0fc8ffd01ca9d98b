/* The finite field GF(p^e). An element is a polynomial in x, written as a number in base p. */
#ifndef PLAN_DESIGNS_FIELD_H
#define PLAN_DESIGNS_FIELD_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int64_t order, prime;
    int64_t reduction; /* x^e, in lower powers */
} FiniteField;

bool is_prime_power(int64_t n);

/* The powers of its x are all of its elements but 0. Takes time in proportion to the order. */
FiniteField field_create(int64_t order);

/* a + scalar·b */
int64_t field_add(const FiniteField *field, int64_t a, int64_t scalar, int64_t b);
int64_t field_times_x(const FiniteField *field, int64_t a);

/* The least n > 0 with x^n = 1, or 0 if there is none. */
int64_t field_period(const FiniteField *field);

#endif
