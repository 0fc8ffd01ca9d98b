#include "rewrite/read/polynomial.h"

#include <stdlib.h>
#include <string.h>

/* Far below the limit of int64_t, so that sums of coefficients cannot overflow. */
#define LARGEST_COEFFICIENT ((int64_t)1 << 48)

bool monomial_divide(Monomial *monomial, const Node *factor)
{
    for (int i = 0; i < monomial->degree; i++) {
        if (nodes_are_alike(monomial->factor[i], factor)) {
            monomial->factor[i] = monomial->factor[--monomial->degree];
            return true;
        }
    }
    return false;
}

bool monomial_is_invariant(const Monomial *monomial)
{
    for (int i = 0; i < monomial->degree; i++)
        if (!node_is_invariant(monomial->factor[i]))
            return false;
    return true;
}

static bool have_same_factors(Monomial a, const Monomial *b)
{
    for (int i = 0; i < b->degree; i++)
        if (!monomial_divide(&a, b->factor[i]))
            return false;
    return a.degree == 0;
}

static void remove_monomial(Polynomial *sum, int index)
{
    memmove(sum->at + index, sum->at + index + 1, (size_t)(--sum->count - index) * sizeof *sum->at);
}

static bool is_too_large(int64_t coefficient)
{
    return coefficient > LARGEST_COEFFICIENT || coefficient < -LARGEST_COEFFICIENT;
}

void polynomial_add_monomial(Polynomial *sum, Monomial monomial)
{
    int i = 0;
    while (i < sum->count && !have_same_factors(monomial, &sum->at[i]))
        i++;
    sum->too_large = sum->too_large || i == MOST_MONOMIALS || is_too_large(monomial.coefficient);
    if (sum->too_large)
        return;
    if (i == sum->count)
        sum->at[sum->count++] = monomial;
    else
        sum->at[i].coefficient += monomial.coefficient;
    if (sum->at[i].coefficient == 0)
        remove_monomial(sum, i);
}

Polynomial polynomial_constant(int64_t value)
{
    Polynomial constant = {0};
    polynomial_add_monomial(&constant, (Monomial){.coefficient = value});
    return constant;
}

static void add_product(Polynomial *sum, Monomial a, const Monomial *b)
{
    if (a.degree + b->degree > MOST_DEGREE ||
        __builtin_mul_overflow(a.coefficient, b->coefficient, &a.coefficient)) {
        sum->too_large = true;
        return;
    }
    for (int i = 0; i < b->degree; i++)
        a.factor[a.degree++] = b->factor[i];
    polynomial_add_monomial(sum, a);
}

Polynomial polynomial_add(Polynomial a, int64_t times, Polynomial b)
{
    a.too_large = a.too_large || b.too_large;
    for (int i = 0; i < b.count; i++)
        add_product(&a, (Monomial){.coefficient = times}, &b.at[i]);
    return a;
}

Polynomial polynomial_multiply(Polynomial a, Polynomial b)
{
    Polynomial product = {.too_large = a.too_large || b.too_large};
    for (int i = 0; i < a.count; i++)
        for (int j = 0; j < b.count; j++)
            add_product(&product, a.at[i], &b.at[j]);
    return product;
}

Polynomial polynomial_difference(const Node *a, const Node *b)
{
    return polynomial_add(polynomial_of(a), -1, polynomial_of(b));
}

static bool keeps_value(const Node *node)
{
    return node->kind == NODE_CAST && node->type.class == CLASS_INTEGER && node->type.bits > 1 &&
           node->child[0]->type.class == CLASS_INTEGER;
}

static bool is_minus(const Node *node)
{
    return node->kind == NODE_UNARY && strcmp(node->text, "-") == 0;
}

Polynomial polynomial_of(const Node *node)
{
    if (node->kind == NODE_NUMBER)
        return polynomial_constant(node->integer);
    if (keeps_value(node) || is_minus(node))
        return polynomial_add((Polynomial){0}, is_minus(node) ? -1 : 1,
                              polynomial_of(node->child[0]));
    if (node_is(node, "+") || node_is(node, "-"))
        return polynomial_add(polynomial_of(node->child[0]), node_is(node, "+") ? 1 : -1,
                              polynomial_of(node->child[1]));
    if (node_is(node, "*"))
        return polynomial_multiply(polynomial_of(node->child[0]), polynomial_of(node->child[1]));
    return (Polynomial){{{1, 1, {node}}}, .count = 1};
}

bool polynomial_is_constant(const Polynomial *polynomial, int64_t *value)
{
    *value = polynomial->count ? polynomial->at->coefficient : 0;
    return !polynomial->too_large &&
           (polynomial->count == 0 || (polynomial->count == 1 && polynomial->at->degree == 0));
}

static int find_address(const Polynomial *polynomial)
{
    for (int i = 0; i < polynomial->count; i++)
        for (int f = 0; f < polynomial->at[i].degree; f++)
            if (node_is_address(polynomial->at[i].factor[f]))
                return i;
    return -1;
}

bool polynomial_has_address(const Polynomial *polynomial)
{
    return find_address(polynomial) >= 0;
}

const Node *polynomial_take_address(Polynomial *polynomial)
{
    const int index = find_address(polynomial);
    if (index < 0 || polynomial->too_large)
        return NULL;
    const Monomial found = polynomial->at[index];
    remove_monomial(polynomial, index);
    return found.coefficient == 1 && found.degree == 1 && !polynomial_has_address(polynomial)
               ? found.factor[0]
               : NULL;
}

const Node *polynomial_take_common_factor(Polynomial *polynomial)
{
    for (int f = 0; polynomial->count > 1 && f < polynomial->at->degree; f++) {
        const Node *factor = polynomial->at->factor[f];
        Polynomial quotient = *polynomial;
        bool divides = node_is_invariant(factor) && !node_is_address(factor);
        for (int i = 0; divides && i < quotient.count; i++)
            divides = monomial_divide(&quotient.at[i], factor);
        if (divides) {
            *polynomial = quotient;
            return factor;
        }
    }
    return NULL;
}

/* The invariants are multiplied first, so that their product is one size. */
static const Node *monomial_node(Tree *tree, const Monomial *monomial, unsigned line)
{
    const Node *product = NULL;
    for (int invariant = 1; invariant >= 0; invariant--) {
        for (int f = 0; f < monomial->degree; f++) {
            if (node_is_invariant(monomial->factor[f]) != invariant)
                continue;
            const Node *factor = tree_cast(tree, exact_type, monomial->factor[f]);
            product = product ? tree_binary(tree, exact_type, product, "*", factor) : factor;
        }
    }
    const Node *coefficient = tree_number(tree, monomial->coefficient, line);
    return !product                     ? coefficient
           : monomial->coefficient == 1 ? product
                                        : tree_binary(tree, exact_type, coefficient, "*", product);
}

const Node *polynomial_node(Tree *tree, const Polynomial *polynomial, unsigned line)
{
    const Node *sum = NULL;
    for (int i = 0; i < polynomial->count; i++) {
        const Node *term = monomial_node(tree, &polynomial->at[i], line);
        sum =
            sum ? tree_binary(tree, exact_type, tree_cast(tree, exact_type, sum), "+", term) : term;
    }
    return sum ? sum : tree_number(tree, 0, line);
}

static bool is_literal(const Node *node)
{
    const Polynomial value = polynomial_of(node);
    return polynomial_is_constant(&value, &(int64_t){0});
}

bool node_has_product(const Node *node)
{
    if (node_is_address(node) ||
        (node_is(node, "*") && !is_literal(node->child[0]) && !is_literal(node->child[1])))
        return true;
    if (keeps_value(node) || is_minus(node))
        return node_has_product(node->child[0]);
    return (node_is(node, "+") || node_is(node, "-") || node_is(node, "*")) &&
           (node_has_product(node->child[0]) || node_has_product(node->child[1]));
}

bool node_may_wrap(const Node *node)
{
    const CType type = node->type;
    if (type.class != CLASS_INTEGER || type.bits == 64)
        return false;
    return !type.is_signed || type.bits < 32 ||
           (node->kind == NODE_CAST &&
            node->child[0]->type.bits - node->child[0]->type.is_signed >= type.bits);
}
