#include "rewrite/model/products.h"

#include "base/memory.h"
#include "rewrite/read/polynomial.h"

#include <stdlib.h>

/* The monomial's factors that are invariant, or else the others with its coefficient. */
static isl_pw_aff *value_of_part(const Affine *affine, const Monomial *monomial, bool invariant,
                                 unsigned line, isl_set *evaluated)
{
    Polynomial part = {{{.coefficient = invariant ? 1 : monomial->coefficient}}, .count = 1};
    for (int f = 0; f < monomial->degree; f++)
        if (node_is_invariant(monomial->factor[f]) == invariant)
            part.at->factor[part.at->degree++] = monomial->factor[f];
    return affine_value_on(affine, polynomial_node(affine->tree, &part, line), evaluated);
}

/* Takes the function. */
static isl_set *values_of(isl_pw_aff *function)
{
    return isl_map_range(isl_map_from_pw_aff(function));
}

static bool add_term(const Affine *affine, const Monomial *monomial, unsigned line,
                     isl_set *evaluated, ProductSum *sum)
{
    Sizes *sizes = affine->sizes;
    isl_set *size = values_of(value_of_part(affine, monomial, true, line, evaluated));
    isl_set *factor = values_of(value_of_part(affine, monomial, false, line, evaluated));
    const bool is_natural =
        assume_empty(sizes, isl_set_upper_bound_si(isl_set_copy(size), isl_dim_set, 0, -1));
    ProductTerm term = {isl_set_dim_max(size, 0), isl_set_dim_min(isl_set_copy(factor), 0), NULL};
    term.most = isl_set_dim_max(factor, 0);
    APPEND(sum->term, sum->count, term);
    return is_natural && term.size && term.least && term.most;
}

static bool add_sum(const Affine *affine, const Node *node, isl_set *evaluated, ProductSums *sums)
{
    const Polynomial polynomial = polynomial_of(node);
    APPEND(sums->at, sums->count, ((ProductSum){.type = node->type}));
    bool ok = !polynomial.too_large && !polynomial_has_address(&polynomial);
    for (int i = 0; ok && i < polynomial.count; i++)
        ok = add_term(affine, &polynomial.at[i], node->line, evaluated, &sums->at[sums->count - 1]);
    if (!ok)
        affine_decline(affine, node, "could wrap; compute it in size_t");
    return ok;
}

bool products_check(const Affine *affine, const Node *node, const Node *base, isl_set *evaluated,
                    ProductSums *sums)
{
    const bool has_arithmetic = node->kind == NODE_BINARY || node->kind == NODE_INDEX;
    if (node->kind == NODE_NUMBER || nodes_are_alike(node, base) ||
        (node_is_address(node) && !has_arithmetic))
        return true;
    if (!node_has_product(node)) {
        isl_pw_aff_free(affine_value_on(affine, node, evaluated));
        return !is_refused(affine->refusal);
    }
    for (size_t i = 0; i < COUNT_OF(node->child) && node->child[i]; i++)
        if (!products_check(affine, node->child[i], base, evaluated, sums))
            return false;
    return !node_may_wrap(node) || add_sum(affine, node, evaluated, sums);
}

void products_free(ProductSums *sums)
{
    for (const ProductSum *sum = sums->at; sum < sums->at + sums->count; sum++) {
        for (const ProductTerm *term = sum->term; term < sum->term + sum->count; term++) {
            isl_pw_aff_free(term->size);
            isl_pw_aff_free(term->least);
            isl_pw_aff_free(term->most);
        }
        free(sum->term);
    }
    free(sums->at);
}
