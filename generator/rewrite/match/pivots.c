/* Shows that each test is on a pivot, so that all pass if the kernel's pivots are large enough. */
#include "base/memory.h"
#include "rewrite/match/matcher.h"

#include <stdlib.h>

static const Coefficient plus_one = {0};

/* Whether the value is one element of a diagonal: the result's, or else that of `frame`. */
static bool is_on_diagonal(const Matcher *matcher, const Terms *terms, const Frame *frame)
{
    for (const Term *term = terms->at; term < terms->at + terms->count; term++) {
        if (term->factors != 1 || term->summed || term->rooted || term->divisor.element ||
            term->factor->centres || term->factor->array != (frame ? frame->array : NULL) ||
            !coefficients_are_alike(coefficient_of(term), plus_one))
            return false;
        isl_set *tested = isl_map_range(frame_apply(frame, term_map(term, term->factor->element)));
        isl_map *diagonal =
            sized_map(matcher->pool, "[] -> [i, i] : 0 <= i < n", matcher->match->n, NULL);
        if (!assume_empty(matcher->scop->sizes, isl_set_subtract(tested, isl_map_range(diagonal))))
            return false;
    }
    return true;
}

/* From each instance of the test to the element of the start that its sum holds. */
static isl_map *elements_tested(const Matcher *matcher, const Terms *terms)
{
    const Frame *start = match_start(matcher->match);
    isl_map *all = NULL;
    for (const Term *term = terms->at; term < terms->at + terms->count; term++) {
        if (term->factors != 1 || term->factor->array != start->array)
            continue;
        isl_map *some = isl_map_apply_domain(
            frame_apply(start, term_map(term, term->factor->element)), isl_map_copy(term->result));
        all = all ? isl_map_union(all, some) : some;
    }
    return all;
}

/* A diagonal element of the start, less some of its squares, is no smaller than its pivot. */
static bool is_partial_pivot(Matcher *matcher, const Statement *test, Terms *terms)
{
    Sizes *sizes = matcher->scop->sizes;
    Terms constants = {0}, givens = {0}, products = {0};
    isl_map *element = pool_map(matcher->pool, elements_tested(matcher, terms));
    bool ok = element && assume_injective(sizes, isl_map_reverse(isl_map_copy(element))) &&
              assume_equal(sizes, isl_map_domain(isl_map_copy(element)),
                           isl_map_domain(where_assumed(sizes, isl_map_copy(test->time))));
    for (size_t i = 0; ok && i < terms->count; i++) {
        Term *term = &terms->at[i];
        ok = !term->divisor.element;
        term->result = pool_map(
            matcher->pool, isl_map_apply_range(isl_map_copy(term->result), isl_map_copy(element)));
    }
    sort_terms(terms, &constants, &givens, &products);
    const Family start = start_family(matcher), squares = products_family(matcher);
    ok = ok && are_zeros(matcher, &constants) &&
         family_matches(matcher->pool, &start, &givens,
                        matcher_instances(matcher, "i = j and k = 0 and s = 0"), false) &&
         family_matches(matcher->pool, &squares, &products,
                        matcher_instances(matcher, "i = j and s = 0 and 0 <= k < j"), false);
    free(constants.at);
    free(givens.at);
    free(products.at);
    return ok;
}

static bool is_on_pivot(Matcher *matcher, const Statement *test, Terms *terms, bool *is_for_root)
{
    const Match *match = matcher->match;
    const int divisor = kernel_divisor(match->kernel);
    if (!match->kernel->has_pivots)
        return divisor >= 0 && !match->is_unit &&
               is_on_diagonal(matcher, terms, &match->operand[divisor]);
    const bool is_final = is_on_diagonal(matcher, terms, NULL);
    *is_for_root = is_final || node_without_casts(test->value)->kind == NODE_ROOT;
    return is_final || is_partial_pivot(matcher, test, terms);
}

static bool match_test(Matcher *matcher, const Statement *test)
{
    Match *match = matcher->match;
    Threshold threshold = {.node = test->node->child[1]};
    Terms terms = {0};
    const bool found =
        expand_test(&matcher->expander, test, &terms) &&
        is_on_pivot(matcher, test, &terms, &threshold.is_for_root) &&
        (!threshold.node ||
         (node_is_invariant(threshold.node) &&
          (node_is_harmless(threshold.node) ||
           assume_not_empty(matcher->scop->sizes, isl_map_domain(isl_map_copy(test->time))))));
    free(terms.at);
    *matcher->expander.refusal = (Refusal){0};
    match->has_tests = true;
    match->tests_sign = match->tests_sign || !test->node->ignores_sign;
    if (threshold.node && match->threshold_count == MOST_THRESHOLDS)
        return matcher_decline_at(matcher, AT_THE_REST, test->node->line, "it has too many tests");
    if (threshold.node)
        match->threshold[match->threshold_count++] = threshold;
    return found || matcher_decline_at(
                        matcher, AT_THE_REST, test->node->line,
                        "this condition is on the data, and is no test of a pivot; remove it");
}

bool match_tests(Matcher *matcher)
{
    const Scop *scop = matcher->scop;
    for (const Statement *it = scop->statement; it < scop->statement + scop->statement_count; it++)
        if (!it->write.array && !match_test(matcher, it))
            return false;
    return true;
}
