#include "rewrite/model/affine.h"

#include "base/memory.h"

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
    return isl_space_set_alloc(affine->ctx, 0, (unsigned)affine->depth);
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
    return everywhere(affine, isl_val_int_from_si(affine->ctx, value));
}

/* Takes `value`. */
static bool as_integer(isl_val *value, int64_t *integer)
{
    bool fits = isl_val_is_int(value) == isl_bool_true && isl_val_cmp_si(value, INT64_MAX) <= 0 &&
                isl_val_cmp_si(value, -INT64_MAX) >= 0;
    *integer = fits ? isl_val_get_num_si(value) : 0;
    isl_val_free(value);
    return fits;
}

bool affine_is_constant(isl_pw_aff *function, int64_t *value)
{
    int64_t least = 0;
    return as_integer(isl_pw_aff_max_val(isl_pw_aff_copy(function)), value) &&
           as_integer(isl_pw_aff_min_val(isl_pw_aff_copy(function)), &least) && least == *value;
}

static isl_pw_aff *decline(const Affine *affine, const Node *node, const char *complaint)
{
    char *text = node_text(node);
    refusal_set(affine->refusal, node->line, "%.200s %s", text, complaint);
    free(text);
    return NULL;
}

static isl_pw_aff *value_of_name(const Affine *affine, const Node *node)
{
    for (int d = 0; d < affine->depth; d++)
        if (node->variable == affine->counter[d])
            return isl_pw_aff_var_on_domain(isl_local_space_from_space(space_of(affine)),
                                            isl_dim_set, (unsigned)d);
    int64_t value = 0;
    if (!node_is_invariant(node))
        return decline(affine, node, "is neither a loop's counter nor fixed during the nest");
    if (sizes_find(affine->sizes, node, &value))
        return constant(affine, value);
    char *name = node_text(node);
    refusal_set(affine->refusal, node->line, "the size %s is unknown; give it with --param %s=...",
                name, name);
    free(name);
    return NULL;
}

/* Takes `a` and `b`. */
static isl_pw_aff *apply(const Affine *affine, const Node *node, isl_pw_aff *a, isl_pw_aff *b)
{
    int64_t right = 0;
    bool fixed = affine_is_constant(b, &right);
    if (node_is(node, "+") || node_is(node, "-"))
        return (node_is(node, "+") ? isl_pw_aff_add : isl_pw_aff_sub)(a, b);
    if (node_is(node, "*") && (fixed || isl_pw_aff_is_cst(a) == isl_bool_true))
        return isl_pw_aff_mul(a, b);
    if ((node_is(node, "/") || node_is(node, "%")) && fixed && right > 0)
        return (node_is(node, "/") ? isl_pw_aff_tdiv_q : isl_pw_aff_tdiv_r)(a, b);
    isl_pw_aff_free(b);
    if (node_is(node, "<<") && fixed && right >= 0 && right < node->type.bits)
        return isl_pw_aff_scale_val(a, isl_val_2exp(isl_val_int_from_si(affine->ctx, right)));
    isl_pw_aff_free(a);
    return decline(affine, node, "is not affine in the loops' counters");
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

static isl_pw_aff *exact_value(const Affine *affine, const Node *node, isl_set **wraps)
{
    if (find_comparison(node) >= 0 || is_negation(node) || node_is(node, "&&") ||
        node_is(node, "||"))
        return isl_set_indicator_function(affine_condition(affine, node, wraps));
    switch (node->kind) {
    case NODE_NUMBER:
        return constant(affine, node->integer);
    case NODE_CAST:
        return affine_value(affine, node->child[0], wraps);
    case NODE_UNARY:
        return isl_pw_aff_neg(affine_value(affine, node->child[0], wraps));
    case NODE_CHOICE:
        return value_of_choice(affine, node, wraps);
    case NODE_BINARY: {
        isl_pw_aff *left = affine_value(affine, node->child[0], wraps);
        return apply(affine, node, left, affine_value(affine, node->child[1], wraps));
    }
    default:
        return value_of_name(affine, node);
    }
}

static isl_set *out_of_range(const Affine *affine, isl_pw_aff *value, CType type)
{
    isl_val *limit = isl_val_2exp(isl_val_int_from_si(affine->ctx, type.bits - type.is_signed));
    isl_val *least = type.is_signed ? isl_val_neg(isl_val_copy(limit)) : isl_val_zero(affine->ctx);
    return isl_set_union(isl_pw_aff_lt_set(isl_pw_aff_copy(value), everywhere(affine, least)),
                         isl_pw_aff_ge_set(isl_pw_aff_copy(value), everywhere(affine, limit)));
}

isl_pw_aff *affine_value(const Affine *affine, const Node *node, isl_set **wraps)
{
    if (node == affine->pinned)
        return constant(affine, affine->pin);
    if (node->type.class != CLASS_INTEGER)
        return decline(affine, node,
                       "is not an integer, and a bound, condition or subscript uses it");
    isl_pw_aff *value = exact_value(affine, node, wraps);
    *wraps = isl_set_union(*wraps, out_of_range(affine, value, node->type));
    return value;
}

isl_set *affine_condition(const Affine *affine, const Node *node, isl_set **wraps)
{
    int comparison = find_comparison(node);
    if (comparison >= 0) {
        isl_pw_aff *left = affine_value(affine, node->child[0], wraps);
        return comparisons[comparison].holds(left, affine_value(affine, node->child[1], wraps));
    }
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
    isl_bool apart = isl_set_is_disjoint(wraps, evaluated);
    isl_set_free(wraps);
    if (apart != isl_bool_true)
        decline(affine, node,
                apart == isl_bool_false ? "leaves the range of its type" : "is too intricate");
    return apart == isl_bool_true;
}

isl_pw_aff *affine_value_on(const Affine *affine, const Node *node, isl_set *domain)
{
    isl_set *wraps = affine_nowhere(affine);
    isl_pw_aff *value = affine_value(affine, node, &wraps);
    if (!affine_check(affine, node, wraps, domain))
        return isl_pw_aff_free(value);
    return isl_pw_aff_coalesce(isl_pw_aff_intersect_domain(value, isl_set_copy(domain)));
}
