#include "rewrite/model/address.h"

#include "base/memory.h"

#include <stdlib.h>

/* A name is likelier to be the stride than a number is, and a large number than a small one. */
static int64_t likelihood(const Node *stride)
{
    int64_t number = 0;
    if (!stride)
        return 0;
    const Polynomial value = polynomial_of(stride);
    return polynomial_is_constant(&value, &number) ? llabs(number) : INT64_MAX / 2;
}

/* A walk down the diagonal steps by one more than the stride. */
static bool is_likelier(const Node *stride, const Node *other)
{
    int64_t gap = 0;
    if (likelihood(stride) > 1 && likelihood(other) > 1) {
        const Polynomial difference = polynomial_difference(other, stride);
        if (polynomial_is_constant(&difference, &gap) && llabs(gap) == 1)
            return gap == 1;
    }
    return likelihood(stride) > likelihood(other);
}

/* The likeliest invariant by which the sum multiplies something that varies; or null. */
static const Node *find_multiplier(const Node *sum)
{
    sum = node_without_casts(sum);
    if (node_is(sum, "+") || node_is(sum, "-") ||
        (sum->kind == NODE_INDEX && sum->type.class == CLASS_REAL)) {
        const Node *left = find_multiplier(sum->child[0]), *right = find_multiplier(sum->child[1]);
        return is_likelier(right, left) ? right : left;
    }
    for (int side = 0; side < 2 && node_is(sum, "*"); side++)
        if (node_is_invariant(sum->child[1 - side]) && !node_is_invariant(sum->child[side]))
            return sum->child[1 - side];
    return NULL;
}

/* Gives the address that `base[index]` counts from, or null. */
static const Node *split(const Node *subscripted, Polynomial *offset)
{
    *offset = polynomial_add(polynomial_of(subscripted->child[0]), 1,
                             polynomial_of(subscripted->child[1]));
    return polynomial_take_address(offset);
}

/* One row may hold a whole flat matrix. Or a pointer may run from it through the rows after it. */
static bool is_flat_in_row(const Node *element, const Node *row)
{
    const int64_t multiplier = likelihood(find_multiplier(element));
    return node_is_invariant(row) && multiplier > 1 && multiplier != row->type.extent;
}

bool address_of(const Node *element, Address *address)
{
    *address = (Address){.kind = ARRAY_FLAT};
    const Node *row = address->base = split(element, &address->position);
    if (row && row->kind == NODE_INDEX && !is_flat_in_row(element, row)) {
        address->kind = row->type.class == CLASS_ARRAY ? ARRAY_GRID : ARRAY_ROWS;
        address->extent = row->type.extent;
        address->base = split(row, &address->line);
    }
    return address->base && node_is_invariant(address->base);
}

/* The likelier of `stride` and any that the flat subscripts of the array within `node` have. */
static const Node *find_stride(const Node *node, const Node *base, const Node *stride)
{
    for (size_t i = 0; i < COUNT_OF(node->child); i++)
        stride = node->child[i] ? find_stride(node->child[i], base, stride) : stride;
    Address address;
    if (node->kind != NODE_INDEX || node->type.class != CLASS_REAL || !address_of(node, &address) ||
        address.kind != ARRAY_FLAT || !nodes_are_alike(address.base, base))
        return stride;
    return is_likelier(find_multiplier(node), stride) ? find_multiplier(node) : stride;
}

static const Monomial *leading(const Polynomial *polynomial)
{
    const Monomial *best = polynomial->at;
    for (int i = 1; i < polynomial->count; i++)
        best = polynomial->at[i].degree > best->degree ? &polynomial->at[i] : best;
    return best;
}

Polynomial address_stride(const Tree *tree, const Node *base)
{
    const Node *found = find_stride(tree->root, base, NULL);
    const Polynomial stride = found ? polynomial_of(found) : polynomial_constant(1);
    return polynomial_add((Polynomial){0}, leading(&stride)->coefficient < 0 ? -1 : 1, stride);
}

/* A step of one more than a constant stride goes down the diagonal. */
static bool divide_monomial(Monomial *monomial, const Monomial *divisor)
{
    const bool is_diagonal =
        divisor->degree == 0 && llabs(monomial->coefficient) == divisor->coefficient + 1;
    if (monomial->coefficient % divisor->coefficient != 0 && !is_diagonal)
        return false;
    monomial->coefficient /= divisor->coefficient;
    for (int f = 0; f < divisor->degree; f++)
        if (!monomial_divide(monomial, divisor->factor[f]))
            return false;
    return monomial->degree == 1 || (monomial->degree > 1 && !monomial_is_invariant(monomial));
}

void address_divide(Address *address, const Polynomial *stride)
{
    Polynomial quotient = {0};
    for (int i = 0; i < address->position.count; i++) {
        Monomial monomial = address->position.at[i];
        if (divide_monomial(&monomial, leading(stride)))
            polynomial_add_monomial(&quotient, monomial);
    }
    address->line = polynomial_add(address->line, 1, quotient);
    address->position =
        polynomial_add(address->position, -1, polynomial_multiply(quotient, *stride));
}
