/* An integer or an address as a sum of products, in exact arithmetic. Whatever is no sum, product
 * or conversion is a factor. Whether C's arithmetic is exact too is checked apart from this. */
#ifndef REWRITE_READ_POLYNOMIAL_H
#define REWRITE_READ_POLYNOMIAL_H

#include "rewrite/read/tree.h"

enum { MOST_DEGREE = 4, MOST_MONOMIALS = 16 };

typedef struct {
    int64_t coefficient;
    int degree;
    const Node *factor[MOST_DEGREE];
} Monomial;

/* Zero is 0. No two monomials have the same factors, and no coefficient is 0. */
typedef struct {
    Monomial at[MOST_MONOMIALS];
    int count;
    bool too_large; /* then the rest means nothing, and anything made from it is too large too */
} Polynomial;

Polynomial polynomial_of(const Node *node);
Polynomial polynomial_constant(int64_t value);

void polynomial_add_monomial(Polynomial *sum, Monomial monomial);

/* a + times·b */
Polynomial polynomial_add(Polynomial a, int64_t times, Polynomial b);
Polynomial polynomial_multiply(Polynomial a, Polynomial b);
Polynomial polynomial_difference(const Node *a, const Node *b);

bool polynomial_is_constant(const Polynomial *polynomial, int64_t *value);
bool polynomial_has_address(const Polynomial *polynomial);

/* Takes the one address out of the sum, and gives it; or null if there is not just one. */
const Node *polynomial_take_address(Polynomial *polynomial);

/* Divides by an invariant that is a factor of every monomial, and gives it; or null. */
const Node *polynomial_take_common_factor(Polynomial *polynomial);

/* It must not be too large, nor have an address. */
const Node *polynomial_node(Tree *tree, const Polynomial *polynomial, unsigned line);

/* Removes one factor like that, if it has any. */
bool monomial_divide(Monomial *monomial, const Node *factor);

bool monomial_is_invariant(const Monomial *monomial);

/* Whether the expression multiplies two things that are not numbers, or involves an address. */
bool node_has_product(const Node *node);

/* Whether C could give this operation another value than exact arithmetic does, where an address
 * would show it. Signed overflow is undefined, and 64 bits wrap as addresses do. */
bool node_may_wrap(const Node *node);

#endif
