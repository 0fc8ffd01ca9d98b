#include "rewrite/model/affine.h"

#include "base/memory.h"
#include "rewrite/read/polynomial.h"

#include <isl/ilp.h>
#include <isl/val.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *symbol;
    isl_set *(*holds)(isl_pw_aff *, isl_pw_aff *);
} comparisons[] = {{"<", isl_pw_aff_lt_set},  {"<=", isl_pw_aff_le_set}, {">", isl_pw_aff_gt_set},
                   {">=", isl_pw_aff_ge_set}, {"==", isl_pw_aff_eq_set}, {"!=", isl_pw_aff_ne_set}};

static isl_space *space_of(const Affine *affine)
{
    return isl_space_set_alloc(affine->sizes->ctx, 0, (unsigned)affine->depth);
}

isl_set *affine_nowhere(const Affine *affine)
{
    return isl_set_empty(space_of(affine));
}

/* Takes `value`. */
static isl_pw_aff *everywhere(const Affine *affine, isl_val *value)
{
    return isl_pw_aff_val_on_domain(isl_set_universe(space_of(affine)), value);
}

static isl_pw_aff *constant(const Affine *affine, int64_t value)
{
    return everywhere(affine, isl_val_int_from_si(affine->sizes->ctx, value));
}

bool affine_is_constant(isl_pw_aff *function, int64_t *value)
{
    isl_val *least = isl_pw_aff_min_val(isl_pw_aff_copy(function));
    isl_val *most = isl_pw_aff_max_val(isl_pw_aff_copy(function));
    const bool is_constant =
        isl_val_eq(least, most) == isl_bool_true && value_as_integer(most, value);
    isl_val_free(least);
    isl_val_free(most);
    return is_constant;
}

void affine_decline(const Affine *affine, const Node *node, const char *complaint)
{
    char *text = node_text(node);
    refusal_set(affine->refusal, node->line, "%.200s %s", text, complaint);
    free(text);
}

static isl_pw_aff *decline(const Affine *affine, const Node *node, const char *complaint)
{
    affine_decline(affine, node, complaint);
    return NULL;
}

isl_pw_aff *affine_lift(const Affine *affine, isl_pw_aff *function)
{
    return isl_pw_aff_insert_domain(function, space_of(affine));
}

/* Any invariant that has no affine form is a size of its own, which the guard computes. */
static isl_pw_aff *value_of_name(const Affine *affine, const Node *node)
{
    for (int d = 0; d < affine->depth; d++)
        if (node->variable == affine->counter[d])
            return isl_pw_aff_var_on_domain(isl_local_space_from_space(space_of(affine)),
                                            isl_dim_set, (unsigned)d);
    if (node_is_invariant(node))
        return affine_lift(affine, size_function(affine->sizes, sizes_add(affine->sizes, node, 0)));
    if (node->kind != NODE_BINARY && node->kind != NODE_UNARY)
        return decline(affine, node, "is neither a loop's counter nor fixed during the nest");
    affine->sizes->wants_values = true;
    return decline(affine, node,
                   "is not affine in the loops' counters; if a size in it has one value, give "
                   "that with --param");
}

static isl_pw_aff *value_of_operation(const Affine *affine, const Node *node, isl_set **wraps)
{
    isl_pw_aff *a = affine_value(affine, node->child[0], wraps);
    isl_pw_aff *b = affine_value(affine, node->child[1], wraps);
    int64_t right = 0;
    const bool fixed = affine_is_constant(b, &right);
    if (node_is(node, "+") || node_is(node, "-"))
        return (node_is(node, "+") ? isl_pw_aff_add : isl_pw_aff_sub)(a, b);
    if (node_is(node, "*") && (fixed || isl_pw_aff_is_cst(a) == isl_bool_true))
        return isl_pw_aff_mul(a, b);
    if ((node_is(node, "/") || node_is(node, "%")) && fixed && right > 0)
        return (node_is(node, "/") ? isl_pw_aff_tdiv_q : isl_pw_aff_tdiv_r)(a, b);
    isl_pw_aff_free(b);
    int64_t left = 0;
    if ((node_is(node, "&") || node_is(node, "|")) && fixed && affine_is_constant(a, &left)) {
        isl_pw_aff_free(a);
        return constant(affine, node_is(node, "&") ? left & right : left | right);
    }
    if (node_is(node, "<<") && fixed && right >= 0 && right < node->type.bits)
        return isl_pw_aff_scale_val(a,
                                    isl_val_2exp(isl_val_int_from_si(affine->sizes->ctx, right)));
    isl_pw_aff_free(a);
    return is_refused(affine->refusal) ? NULL : value_of_name(affine, node);
}

static int find_comparison(const Node *node)
{
    for (int i = 0; i < (int)COUNT_OF(comparisons); i++)
        if (node_is(node, comparisons[i].symbol))
            return i;
    return -1;
}

static bool is_negation(const Node *node)
{
    return node->kind == NODE_UNARY && strcmp(node->text, "!") == 0;
}

static isl_pw_aff *value_of_choice(const Affine *affine, const Node *node, isl_set **wraps)
{
    isl_set *chosen = affine_condition(affine, node->child[0], wraps);
    isl_pw_aff *yes = affine_value(affine, node->child[1], wraps);
    isl_pw_aff *no = affine_value(affine, node->child[2], wraps);
    return isl_pw_aff_cond(isl_set_indicator_function(chosen), yes, no);
}

/* Its terms cancel as the two addresses do. */
static isl_pw_aff *value_of_polynomial(const Affine *affine, const Node *node,
                                       const Polynomial *polynomial, isl_set **wraps)
{
    if (polynomial->too_large || polynomial_has_address(polynomial))
        return decline(affine, node, "relates pointers that are not known to be in one array");
    return affine_value(affine, polynomial_node(affine->tree, polynomial, node->line), wraps);
}

static bool is_truth(const Node *node)
{
    return find_comparison(node) >= 0 || is_negation(node) || node_is(node, "&&") ||
           node_is(node, "||") || (node->kind == NODE_CAST && node->type.bits == 1);
}

static bool has_operand_of(const Node *node, Class class)
{
    return node->child[0] && node->child[0]->type.class == class;
}

static bool is_on_reals(const Node *node)
{
    return has_operand_of(node, CLASS_REAL) ||
           (node->kind == NODE_BINARY && node->child[1]->type.class == CLASS_REAL);
}

static isl_pw_aff *exact_value(const Affine *affine, const Node *node, isl_set **wraps)
{
    if (is_on_reals(node) && node_is_invariant(node))
        return value_of_name(affine, node);
    if (is_truth(node))
        return isl_set_indicator_function(affine_condition(affine, node, wraps));
    switch (node->kind) {
    case NODE_NUMBER:
        return constant(affine, node->integer);
    case NODE_CAST:
        return affine_value(affine, node->child[0], wraps);
    case NODE_UNARY:
        return *node->text == '-' ? isl_pw_aff_neg(affine_value(affine, node->child[0], wraps))
                                  : value_of_name(affine, node);
    case NODE_CHOICE:
        return value_of_choice(affine, node, wraps);
    case NODE_BINARY:
        if (node_is_address(node->child[0]) && !node_is_invariant(node)) {
            const Polynomial distance = polynomial_of(node);
            return value_of_polynomial(affine, node, &distance, wraps);
        }
        return node_is_address(node->child[0]) ? value_of_name(affine, node)
                                               : value_of_operation(affine, node, wraps);
    default:
        return value_of_name(affine, node);
    }
}

static isl_set *out_of_range(const Affine *affine, isl_pw_aff *value, CType type)
{
    isl_val *limit =
        isl_val_2exp(isl_val_int_from_si(affine->sizes->ctx, type.bits - type.is_signed));
    isl_val *least =
        type.is_signed ? isl_val_neg(isl_val_copy(limit)) : isl_val_zero(affine->sizes->ctx);
    return isl_set_union(isl_pw_aff_lt_set(isl_pw_aff_copy(value), everywhere(affine, least)),
                         isl_pw_aff_ge_set(isl_pw_aff_copy(value), everywhere(affine, limit)));
}

isl_pw_aff *affine_value(const Affine *affine, const Node *node, isl_set **wraps)
{
    if (node->type.class != CLASS_INTEGER)
        return decline(affine, node,
                       "is not an integer, and a bound, condition or subscript uses it");
    isl_pw_aff *value = exact_value(affine, node, wraps);
    *wraps = isl_set_union(*wraps, out_of_range(affine, value, node->type));
    return value;
}

/* Signed products cannot wrap in a program that has a meaning. Gives false if others could. */
static bool add_wraps_of_parts(const Affine *affine, const Node *node, isl_set **wraps)
{
    if (!node_has_product(node)) {
        isl_pw_aff_free(affine_value(affine, node, wraps));
        return true;
    }
    for (size_t i = 0; node->kind != NODE_MEMBER && i < COUNT_OF(node->child) && node->child[i];
         i++)
        if (!add_wraps_of_parts(affine, node->child[i], wraps))
            return false;
    return !node_may_wrap(node) && (node_is_address(node) || node->type.is_signed);
}

/* Two addresses, or two subscripts with strides, differ by something simpler. */
static isl_pw_aff *sign_of_difference(const Affine *affine, const Node *node, isl_set **wraps)
{
    if (!add_wraps_of_parts(affine, node->child[0], wraps) ||
        !add_wraps_of_parts(affine, node->child[1], wraps))
        return decline(affine, node, "compares products that could wrap; use a signed type");
    Polynomial difference = polynomial_difference(node->child[0], node->child[1]);
    const Node *factor = polynomial_take_common_factor(&difference);
    if (factor) {
        sizes_add(affine->sizes, factor, 1);
        isl_pw_aff *value = affine_value(affine, factor, wraps);
        *wraps = isl_set_union(*wraps, isl_pw_aff_le_set(value, constant(affine, 0)));
    }
    return value_of_polynomial(affine, node, &difference, wraps);
}

static bool needs_difference(const Node *side)
{
    return node_is_address(side) || (node_has_product(side) && !node_is_invariant(side));
}

static isl_set *compare(const Affine *affine, const Node *node, isl_set **wraps)
{
    isl_set *(*holds)(isl_pw_aff *, isl_pw_aff *) = comparisons[find_comparison(node)].holds;
    isl_set *more = affine_nowhere(affine);
    Affine trial = *affine;
    const bool may_need = needs_difference(node->child[0]) || needs_difference(node->child[1]);
    trial.refusal = may_need ? &(Refusal){0} : affine->refusal;
    isl_pw_aff *left = affine_value(&trial, node->child[0], &more);
    isl_set *plainly = holds(left, affine_value(&trial, node->child[1], &more));
    if (!may_need || !is_refused(trial.refusal)) {
        *wraps = isl_set_union(*wraps, more);
        return plainly;
    }
    isl_set_free(plainly);
    isl_set_free(more);
    return holds(sign_of_difference(affine, node, wraps), constant(affine, 0));
}

isl_set *affine_condition(const Affine *affine, const Node *node, isl_set **wraps)
{
    if (is_on_reals(node) && node_is_invariant(node))
        return isl_pw_aff_non_zero_set(value_of_name(affine, node));
    if (find_comparison(node) >= 0)
        return compare(affine, node, wraps);
    if (node->kind == NODE_CAST && node->type.bits == 1)
        return affine_condition(affine, node->child[0], wraps);
    if (node_is(node, "&&") || node_is(node, "||")) {
        isl_set *left = affine_condition(affine, node->child[0], wraps);
        return (node_is(node, "&&") ? isl_set_intersect : isl_set_union)(
            left, affine_condition(affine, node->child[1], wraps));
    }
    if (is_negation(node))
        return isl_set_complement(affine_condition(affine, node->child[0], wraps));
    return isl_pw_aff_non_zero_set(affine_value(affine, node, wraps));
}

bool affine_check(const Affine *affine, const Node *node, isl_set *wraps, isl_set *evaluated)
{
    const bool fits =
        assume_empty(affine->sizes, isl_set_intersect(wraps, isl_set_copy(evaluated)));
    if (!fits)
        decline(affine, node, "leaves the range of its type");
    return fits;
}

isl_pw_aff *affine_value_on(const Affine *affine, const Node *node, isl_set *domain)
{
    isl_set *wraps = affine_nowhere(affine);
    isl_pw_aff *value = affine_value(affine, node, &wraps);
    if (!affine_check(affine, node, wraps, domain))
        return isl_pw_aff_free(value);
    return isl_pw_aff_coalesce(isl_pw_aff_intersect_domain(value, isl_set_copy(domain)));
}
