#include "rewrite/match/match.h"

#include "base/memory.h"
#include "rewrite/match/pattern.h"

#include <stdlib.h>

/* The terms, by their number of factors. */
typedef struct {
    const Scop *scop;
    Match *match;
    Refusal *refusal;
    unsigned line;
    Frame result;
    Terms constants, givens, products;
} Matcher;

static bool decline_array(const Matcher *matcher, const char *format, const Array *array)
{
    char *name = node_text(array->base), *reason = string_format(format, name);
    refusal_set(matcher->refusal, array->base->line, "%s", reason);
    free(reason);
    free(name);
    return false;
}

static bool find_result(Matcher *matcher)
{
    const Scop *scop = matcher->scop;
    Match *match = matcher->match;
    for (const Statement *it = scop->statement; it < scop->statement + scop->statement_count;
         it++) {
        const Array *array = it->write.array;
        if (!array->is_scalar && match->result && array != match->result)
            return decline_array(matcher, "it writes a second matrix, %s", array);
        match->result = array->is_scalar ? match->result : array;
    }
    if (!match->result)
        return refuse(matcher->refusal, matcher->line, "it writes no matrix");
    match->type = match->result->type.bits == 32 ? TYPE_F32 : TYPE_F64;
    for (size_t i = 0; i < scop->array_count; i++)
        if (scop->array[i]->type.bits != match->result->type.bits)
            return decline_array(matcher,
                                 "%s is not of the result's type, in which the kernel sums",
                                 scop->array[i]);
    return true;
}

static bool is_lower_triangle(const Matcher *matcher)
{
    isl_set *written = isl_set_copy(matcher->match->result->written);
    char *text = string_format("{ [i, j] : 0 <= j <= i < %" PRId64 " }", matcher->match->n);
    isl_set *triangle = isl_set_read_from_str(matcher->scop->ctx, text);
    written = isl_map_range(frame_apply(matcher->result, isl_map_from_range(written)));
    bool equal = isl_set_is_equal(written, triangle) == isl_bool_true;
    isl_set_free(written);
    isl_set_free(triangle);
    free(text);
    return equal;
}

static bool find_triangle(Matcher *matcher)
{
    Match *match = matcher->match;
    bool found = box_around(match->result->written, &matcher->result.box);
    match->n = match->m = matcher->result.box.lines;
    if (found && !is_lower_triangle(matcher)) {
        match->upper = matcher->result.transposed = true;
        found = is_lower_triangle(matcher);
    }
    return (found && match->n > 1) ||
           decline_array(matcher, "what it writes of %s is not one triangle with its diagonal",
                         match->result);
}

static void sort_terms(Matcher *matcher, const Terms *terms)
{
    Terms *family[] = {&matcher->constants, &matcher->givens, &matcher->products};
    for (const Term *term = terms->at; term < terms->at + terms->count; term++)
        APPEND(family[term->factors]->at, family[term->factors]->count, *term);
}

static bool scales_are_alike(Scale a, Scale b)
{
    return nodes_are_alike(a.node, b.node) && a.divides == b.divides;
}

/* The one coefficient and the one matrix of a family, whose factors are all `final` or none. */
static bool find_common(const Terms *family, bool final, Coefficient *coefficient,
                        const Array **array)
{
    if (family->count == 0)
        return false;
    const Term *first = family->at;
    *coefficient = (Coefficient){first->negative, first->scale, first->zero};
    *array = first->factor[0].array;
    bool same = !(*array)->is_scalar;
    for (const Term *term = first; term < first + family->count; term++) {
        same = same && term->negative == first->negative && term->zero == first->zero &&
               scales_are_alike(term->scale, first->scale);
        for (int f = 0; f < term->factors; f++)
            same = same && term->factor[f].array == *array && term->factor[f].final == final;
    }
    return same;
}

/* A sum may start from zero. Scaled by anything but alpha, which the guard checks, that might be
 * NaN. */
static bool check_constants(const Matcher *matcher)
{
    const Terms *constants = &matcher->constants;
    for (const Term *term = constants->at; term < constants->at + constants->count; term++)
        if (!term->zero ||
            (term->scale.node && !scales_are_alike(term->scale, matcher->match->alpha.scale)))
            return refuse(matcher->refusal, term->line, "it adds a term with no matrix in it");
    return true;
}

static bool frame_factors(const Terms *family, Frame *frame)
{
    isl_set *all = NULL;
    for (const Term *term = family->at; term < family->at + family->count; term++) {
        for (int f = 0; f < term->factors; f++) {
            isl_set *some = isl_map_range(term_element(term, &term->factor[f]));
            all = term == family->at && f == 0 ? some : isl_set_union(all, some);
        }
    }
    bool found = box_around(all, &frame->box);
    isl_set_free(all);
    return found;
}

/* Tries the factors' matrix both ways round, and leaves the one that matches in the pattern. */
static bool match_either_way(NestPattern *pattern, const Terms *family)
{
    const Box *box = &pattern->factor.box;
    if (!frame_factors(family, &pattern->factor))
        return false;
    for (int turn = 0; turn < 2; turn++) {
        pattern->factor.transposed = turn;
        pattern->m = turn ? box->lines : box->length;
        if (pattern_matches(pattern, family))
            return true;
    }
    return false;
}

/* The model took lines to be apart, which holds if the stride exceeds every position. */
static bool place_operand(const Matcher *matcher, const Array *array, Box box, ArrayRegion *operand)
{
    Box all;
    if (!box_around(array->touched, &all) || all.position < 0)
        return decline_array(matcher, "it reaches outside the lines of %s", array);
    *operand = (ArrayRegion){box.line,
                             box.position,
                             box.lines,
                             box.length,
                             all.position + all.length,
                             array->widest_stride};
    return operand->least_stride <= operand->most_stride ||
           decline_array(matcher, "the subscripts of %s may overflow", array);
}

static bool match_beta(Matcher *matcher)
{
    Match *match = matcher->match;
    const Array *scaled = NULL;
    match->arrays.reads_result = matcher->givens.count > 0;
    match->beta.zero = !match->arrays.reads_result;
    NestPattern pattern = {matcher->result,
                           matcher->result,
                           "[i, j, i, j, i, j] -> [i, j]",
                           "[i, j] : 0 <= j <= i < n",
                           match->n,
                           0};
    return !match->arrays.reads_result ||
           (find_common(&matcher->givens, false, &match->beta, &scaled) &&
            scaled == match->result && !match->beta.scale.divides &&
            !(match->beta.zero && match->beta.scale.node) &&
            pattern_matches(&pattern, &matcher->givens)) ||
           decline_array(
               matcher,
               "besides products, it adds something other than beta times each element of %s",
               match->result);
}

static bool match_syrk(Matcher *matcher, const Terms *terms)
{
    Match *match = matcher->match;
    for (const Term *term = terms->at; term < terms->at + terms->count; term++)
        if (term->divisor.array)
            return refuse(matcher->refusal, term->line,
                          "it divides by an element, and takes no root");
    NestPattern pattern = {.result = matcher->result,
                           .instance = "[i, j, i, k, j, k, i, j] -> [i, j, k];"
                                       "[i, j, j, k, i, k, i, j] -> [i, j, k]",
                           .instances = "[i, j, k] : 0 <= j <= i < n and 0 <= k < m",
                           .n = match->n};
    if (!find_common(&matcher->products, false, &match->alpha, &match->source) ||
        match->alpha.zero || match->source == match->result ||
        !match_either_way(&pattern, &matcher->products))
        return decline_array(matcher,
                             "it does not add alpha·A[i][k]·A[j][k] to each element of %s, "
                             "once for each k, from one other matrix A",
                             match->result);
    match->m = pattern.m;
    match->arrays.transposed = pattern.factor.transposed;
    return match_beta(matcher) &&
           place_operand(matcher, match->source, pattern.factor.box, &match->arrays.source);
}

/* Each element is either the root of its sum, or its sum divided by a final element. */
static bool check_finishes(const Matcher *matcher, const Terms *terms)
{
    for (const Term *term = terms->at; term < terms->at + terms->count; term++)
        if (term->rooted ? term->divisor.array != NULL : !term->divisor.final)
            return refuse(matcher->refusal, term->line,
                          "an element is finished by neither a root nor a division by its pivot");
    return true;
}

static bool is_unit(Coefficient coefficient, bool negative)
{
    return coefficient.negative == negative && !coefficient.zero && !coefficient.scale.node;
}

/* A root stands for its own divisor, so patterns put it on the diagonal. This keeps divisions off.
 */
static bool divides_off_diagonal(const Matcher *matcher, const Terms *terms)
{
    bool off = true;
    for (const Term *term = terms->at; off && term < terms->at + terms->count; term++) {
        isl_map *result = frame_apply(matcher->result, isl_map_copy(term->result));
        result = isl_map_equate(result, isl_dim_out, 0, isl_dim_out, 1);
        off = term->rooted || isl_map_is_empty(result) == isl_bool_true;
        isl_map_free(result);
    }
    return off;
}

static bool match_cholesky(Matcher *matcher, const Terms *terms)
{
    Match *match = matcher->match;
    const Array *factor = NULL;
    Coefficient subtracted, added;
    NestPattern products = {
        matcher->result,
        matcher->result,
        "[i, j, i, k, j, k, j, j] -> [i, j, k]; [i, j, j, k, i, k, j, j] -> [i, j, k]",
        "[i, j, k] : 0 <= k < j <= i < n",
        match->n,
        0};
    NestPattern givens = {.result = matcher->result,
                          .instance = "[i, j, i, j, j, j] -> [i, j]",
                          .instances = "[i, j] : 0 <= j <= i < n",
                          .n = match->n};
    if (!check_finishes(matcher, terms))
        return false;
    if (!find_common(&matcher->products, true, &subtracted, &factor) ||
        !is_unit(subtracted, true) || !pattern_matches(&products, &matcher->products) ||
        !divides_off_diagonal(matcher, terms) ||
        !find_common(&matcher->givens, false, &added, &match->source) || !is_unit(added, false) ||
        !match_either_way(&givens, &matcher->givens))
        return decline_array(
            matcher, "it takes roots, but %s does not follow Cholesky's recurrence", match->result);
    Box from = givens.factor.box, to = matcher->result.box;
    match->arrays.copies = match->source != match->result;
    match->arrays.transposed = givens.factor.transposed != match->upper;
    if (!match->arrays.copies &&
        (match->arrays.transposed || from.line != to.line || from.position != to.position))
        return decline_array(matcher, "it factors one part of %s into another", match->result);
    return place_operand(matcher, match->source, from, &match->arrays.source);
}

static bool takes_root(const Node *node)
{
    return node && !node_is_invariant(node) &&
           (node->kind == NODE_ROOT || takes_root(node->child[0]) || takes_root(node->child[1]));
}

static bool match_terms(Matcher *matcher)
{
    Match *match = matcher->match;
    bool cholesky = false;
    for (size_t s = 0; s < matcher->scop->statement_count; s++)
        cholesky = cholesky || takes_root(matcher->scop->statement[s].value);
    match->kernel = kernel_find(cholesky ? "cholesky" : "syrk", NULL);
    Expansion expansion;
    bool ok = expansion_find(matcher->scop, match->result, cholesky, &expansion, matcher->refusal);
    sort_terms(matcher, &expansion.terms);
    ok = ok && (cholesky ? match_cholesky : match_syrk)(matcher, &expansion.terms) &&
         check_constants(matcher);
    expansion_free(&expansion);
    return ok;
}

bool match_find(const Scop *scop, unsigned line, Match *match, Refusal *refusal)
{
    *match = (Match){0};
    Matcher matcher = {.scop = scop, .match = match, .refusal = refusal, .line = line};
    bool ok = find_result(&matcher) && find_triangle(&matcher) && match_terms(&matcher) &&
              place_operand(&matcher, match->result, matcher.result.box, &match->arrays.result);
    free(matcher.constants.at);
    free(matcher.givens.at);
    free(matcher.products.at);
    /* isl answers null once it has failed, and no proof may rest on that. */
    if (isl_ctx_last_error(scop->ctx) != isl_error_none) {
        *refusal = (Refusal){0};
        return refuse(refusal, line, "it is too intricate to analyse");
    }
    return ok;
}
