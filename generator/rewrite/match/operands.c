/* Finds the arrays that are a form's operands, and holds the terms to that form. */
#include "base/memory.h"
#include "emit/rewritten.h"
#include "rewrite/match/matcher.h"

#include <stdlib.h>

static const Coefficient plus_one = {0}, minus_one = {.negative = true};

isl_set *matcher_instances(const Matcher *matcher, const char *condition)
{
    char *body = string_format("[i, j] -> [i, j, k, s] : %s", condition);
    isl_map *terms = sized_map(matcher->pool, body, matcher->match->n, matcher->match->m);
    free(body);
    return isl_set_intersect_params(isl_set_apply(isl_set_copy(matcher->region), terms),
                                    isl_set_copy(matcher->scop->sizes->assumed));
}

static const Frame *frame_for(const Matcher *matcher, int role)
{
    return role == FINAL ? NULL : &matcher->match->operand[role];
}

static isl_map *pattern(const Matcher *matcher, const char *body)
{
    return body ? pool_map(matcher->pool, sized_map(matcher->pool, body, NULL, NULL)) : NULL;
}

Family products_family(const Matcher *matcher)
{
    const Form *form = matcher->form;
    const Match *match = matcher->match;
    Family family = {
        match->alpha, form->factors, .centres = match->centres.array ? &match->centres : NULL,
        .instance = {pattern(matcher, form->instance[0]), pattern(matcher, form->instance[1])}};
    for (int f = 0; f < form->factors; f++)
        family.frame[f] = frame_for(matcher, form->role[f]);
    return family;
}

Family start_family(const Matcher *matcher)
{
    return (Family){matcher->match->beta,
                    1,
                    {match_start(matcher->match)},
                    .instance = {pattern(matcher, "[i, j, i, j] -> [i, j, 0, 0]")}};
}

static void add_elements(isl_set **all, const Term *term, isl_map *element)
{
    isl_set *some = isl_set_reset_tuple_id(isl_map_range(term_map(term, element)));
    *all = *all ? isl_set_union(*all, some) : some;
}

/* The box around what the terms read of the array, as the nest finds it. */
static bool box_of_array(const Matcher *matcher, const Array *array, const Terms *terms, Box *box)
{
    isl_set *all = NULL;
    for (const Term *term = terms->at; term < terms->at + terms->count; term++) {
        for (const Factor *it = term->factor; it < term->factor + term->factors; it++)
            if (it->array == array || it->centres == array)
                add_elements(&all, term, it->array == array ? it->element : it->centre);
        if (term->divisor.array == array)
            add_elements(&all, term, term->divisor.element);
    }
    return all && box_around(matcher->pool, all, box);
}

/* Each element is the root of its sum, or its sum divided by the form's element of a diagonal. */
static bool is_finished(const Matcher *matcher, const Term *term)
{
    const Form *form = matcher->form;
    const Frame *frame = frame_for(matcher, form->divisor);
    if (form->reach != TO_FINISHERS)
        return !term->divisor.element;
    const bool fits = term->rooted ? !term->divisor.element && !frame
                                   : term->divisor.element &&
                                         term->divisor.array == (frame ? frame->array : NULL);
    if (!fits)
        return false;
    isl_map *indices = isl_map_copy(term->result);
    if (!term->rooted)
        indices = isl_map_flat_range_product(
            indices, frame_apply(frame, term_map(term, term->divisor.element)));
    char *body = string_format("[] -> %s", term->rooted ? "[i, i]" : form->quotients);
    isl_set *allowed = isl_map_range(sized_map(matcher->pool, body, NULL, NULL));
    free(body);
    return assume_empty(matcher->scop->sizes, isl_set_subtract(isl_map_range(indices), allowed));
}

static bool match_finishes(Matcher *matcher)
{
    for (const Term *term = matcher->all.at; term < matcher->all.at + matcher->all.count; term++)
        if (!is_finished(matcher, term) && !assume_empty(matcher->scop->sizes, term_paths(term)))
            return matcher_decline_at(
                matcher, AT_FINISH, term->line,
                "an element is finished by neither a root nor a division by its pivot");
    return true;
}

/* A start in the result's own array has the same corner. Only a factor may start from the other
 * half. */
static bool suits_result(const Matcher *matcher, const Frame *start)
{
    const Match *match = matcher->match;
    const Frame *result = &match->result;
    if (start->array != result->array)
        return start->array != match->diagonal.array;
    isl_set *lines = isl_pw_aff_ne_set(isl_pw_aff_copy(start->line), isl_pw_aff_copy(result->line));
    isl_set *positions =
        isl_pw_aff_ne_set(isl_pw_aff_copy(start->position), isl_pw_aff_copy(result->position));
    return assume_empty(matcher->scop->sizes, isl_set_union(lines, positions)) &&
           (start->by_columns == result->by_columns || match->kernel->has_pivots);
}

static bool start_matches(Matcher *matcher, const Family *family)
{
    return suits_result(matcher, family->frame[0]) &&
           family_matches(matcher->pool, family, &matcher->givens,
                          matcher_instances(matcher, "k = 0 and s = 0"), true);
}

/* The choice has a bit for the start's orientation, and one for a whole square that starts from one
 * half's mirror image. */
static bool match_start_as(Matcher *matcher, int choice)
{
    Match *match = matcher->match;
    const Term *first = first_in_sample(matcher->pool, &matcher->givens);
    const bool is_square = match_is_symmetric(match) && !matcher->is_triangle, mirrors = choice & 2;
    Box box;
    if ((mirrors && !is_square) || !first->factor->array ||
        first->factor->array->kind == ARRAY_SCALAR ||
        !box_of_array(matcher, first->factor->array, &matcher->givens, &box))
        return false;
    match->operand[kernel_result(match->kernel)] = frame_of(
        matcher->pool, first->factor->array, &box, match->result.by_columns != (choice & 1), false);
    match->above = !is_square ? ABOVE_NOTHING : mirrors ? ABOVE_MIRROR : ABOVE_OWN;
    Family family = start_family(matcher);
    if (mirrors) {
        family.instance[0] = pattern(matcher, "[i, j, i, j] -> [i, j, 0, 0] : j <= i");
        family.instance[1] = pattern(matcher, "[i, j, j, i] -> [i, j, 0, 0] : j > i");
    }
    return start_matches(matcher, &family);
}

/* A triangular product has its start among its factors, and on its own only for a unit diagonal. */
static bool match_start_of_product(Matcher *matcher)
{
    Family family = start_family(matcher);
    family.coefficient = matcher->match->alpha;
    return matcher->form->is_unit ? start_matches(matcher, &family)
                                  : suits_result(matcher, family.frame[0]) &&
                                        assume_no_terms(matcher->pool, &matcher->givens);
}

static bool find_start(Matcher *matcher)
{
    Match *match = matcher->match;
    const Term *first = first_in_sample(matcher->pool, &matcher->givens);
    match->above =
        match_is_symmetric(match) && !matcher->is_triangle ? ABOVE_MIRROR : ABOVE_NOTHING;
    match->beta = plus_one;
    if (!match->kernel->scales && matcher->form->reach == TO_THE_START)
        return match_start_of_product(matcher);
    match->beta = first ? coefficient_of(first) : (Coefficient){.zero = true};
    if (!first)
        return match->kernel->scales && assume_no_terms(matcher->pool, &matcher->givens);
    if (match->beta.scale.divides || (match->beta.zero && match->beta.scale.node) ||
        (match->kernel->has_pivots && !coefficients_are_alike(match->beta, plus_one)))
        return false;
    for (int choice = 0; choice < 4; choice++)
        if (matcher_try(matcher, match_start_as, choice))
            return true;
    return false;
}

static bool match_above(Matcher *matcher)
{
    if (!matcher->above.array)
        return true;
    Terms terms = {0};
    const Family mirror = {plus_one, 1,
                           .instance = {pattern(matcher, "[i, j, i, j] -> [i, j, 0, 0]")}};
    bool found = expand_part(&matcher->expander, &matcher->above, &terms);
    for (size_t i = 0; i < terms.count; i++)
        found = found && !terms.at[i].divisor.element &&
                !(terms.at[i].factors == 0 && terms.at[i].scale.node);
    matcher->match->above = found && are_zeros(matcher, &terms) ? ABOVE_ZEROS : ABOVE_MIRROR;
    found =
        found && (matcher->match->above == ABOVE_ZEROS ||
                  family_matches(matcher->pool, &mirror, &terms,
                                 matcher_instances(matcher, "k = 0 and s = 0 and j < i"), true));
    free(terms.at);
    *matcher->expander.refusal = (Refusal){0};
    return found ||
           matcher_decline(matcher, AT_FINISH, matcher->above.array,
                           "it leaves neither zeros nor a mirror image in the other half of %s");
}

static bool match_the_rest(Matcher *matcher)
{
    const Array *result = matcher->match->result.array;
    return match_finishes(matcher) &&
           (find_start(matcher) ||
            matcher_decline(matcher, AT_START, result,
                            "besides products, it adds to %s something other than one multiple of "
                            "each element of one matrix")) &&
           match_above(matcher) &&
           (are_zeros(matcher, &matcher->constants) ||
            matcher_decline_at(matcher, AT_THE_REST, matcher->constants.at->line,
                               "it adds a term with no matrix in it")) &&
           match_tests(matcher);
}

/* The arrays that a term's factors give the operands, in that order of its factors. */
static bool assign_arrays(Matcher *matcher, const Term *term, const int *order)
{
    const Form *form = matcher->form;
    Match *match = matcher->match;
    for (int f = 0; f < form->factors; f++) {
        const Array *array = term->factor[order[f]].array;
        const int role = form->role[f];
        if ((role == FINAL) != !array || (array && array->kind == ARRAY_SCALAR))
            return false;
        for (int i = 0; array && i < MOST_OPERANDS; i++)
            if (match->operand[i].array && (match->operand[i].array == array) != (i == role))
                return false;
        if (array && (array == match->diagonal.array ||
                      (array == match->result.array && role != kernel_result(match->kernel))))
            return false;
        if (array)
            match->operand[role].array = array;
    }
    match->centres = (Frame){.array = term->factor[order[0]].centres};
    return !match->centres.array ||
           (rewritten_takes_centres(match->kernel) && match->centres.array->kind != ARRAY_SCALAR);
}

/* The choice has a bit for the orientation of each operand, and then one for that of the centres.
 */
static bool match_oriented(Matcher *matcher, int choice)
{
    Match *match = matcher->match;
    Frame *frames[] = {&match->operand[0], &match->operand[1], &match->centres};
    for (int i = 0; i < (int)COUNT_OF(frames); i++) {
        const bool by_columns = choice >> i & 1;
        const Box *box = &matcher->box[i];
        if (!matcher->has_box[i] && by_columns)
            return false;
        if (matcher->has_box[i])
            *frames[i] = frame_of(matcher->pool, frames[i]->array, box, by_columns,
                                  i == 0 && match->is_unit);
        if (i == 0 && match->kernel->depth == SIZE_M)
            match->m = by_columns ? box->lines : box->length;
    }
    const Family family = products_family(matcher);
    return family_matches(matcher->pool, &family, &matcher->products,
                          matcher_instances(matcher, matcher->form->terms), true) &&
           match_the_rest(matcher);
}

static bool match_in_order(Matcher *matcher, int order)
{
    Match *match = matcher->match;
    const Frame *frames[] = {&match->operand[0], &match->operand[1], &match->centres};
    if (!assign_arrays(matcher, first_in_sample(matcher->pool, &matcher->products),
                       factor_orders[order]))
        return false;
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        const bool is_start = (int)i == kernel_result(match->kernel) ||
                              (i == 0 && matcher->form->reach == TO_FINISHERS);
        matcher->has_box[i] = frames[i]->array != NULL;
        if (matcher->has_box[i] &&
            !box_of_array(matcher, frames[i]->array, is_start ? &matcher->all : &matcher->products,
                          &matcher->box[i]))
            return false;
    }
    for (int choice = 0; choice < 1 << COUNT_OF(frames); choice++)
        if (matcher_try(matcher, match_oriented, choice))
            return true;
    return false;
}

static bool is_square(const Matcher *matcher)
{
    const Match *match = matcher->match;
    return assume_empty(matcher->scop->sizes,
                        isl_pw_aff_ne_set(isl_pw_aff_copy(match->n), isl_pw_aff_copy(match->m)));
}

static bool match_form(Matcher *matcher, int index)
{
    const Form *form = matcher->form = &forms[index];
    const Term *first = first_in_sample(matcher->pool, &matcher->products);
    Match *match = matcher->match;
    match->kernel = kernel_find(form->kernel, form->variant);
    match->transposes = form->transposes;
    match->is_unit = form->is_unit;
    if (form->reach != matcher->expander.reach || !first || first->factors != form->factors ||
        first->zero)
        return false;
    match->alpha = coefficient_of(first);
    const bool suits_shape =
        matcher->is_triangle
            ? match_is_symmetric(match)
            : !match_is_symmetric(match) || (!match->kernel->has_pivots && is_square(matcher));
    if (!suits_shape || (match->diagonal.array && !match->kernel->has_pivots) ||
        (form->reach != TO_THE_START && !coefficients_are_alike(match->alpha, minus_one)))
        return false;
    for (int order = 0; order < count_factor_orders(form->factors); order++)
        if (matcher_try(matcher, match_in_order, order))
            return true;
    return false;
}

static const char *what_was_expected(const Matcher *matcher)
{
    const Term *first = first_in_sample(matcher->pool, &matcher->products);
    if (!first)
        return "it adds no products of elements to %s";
    if (matcher->expander.reach != TO_THE_START)
        return matcher->is_triangle ? "%s does not follow Cholesky's recurrence"
                                    : "%s does not follow the recurrence of a triangular solve";
    if (matcher->is_triangle || first->factor[0].array == first->factor[1].array)
        return "it does not add alpha·A[i][k]·A[j][k] to each element of %s, once for each k, from "
               "one other matrix A";
    return "%s gets a product of two matrices, and neither is read as a symmetric or a triangular "
           "one; if they are the same, use one name for both";
}

bool match_some_form(Matcher *matcher)
{
    for (int i = 0; forms[i].kernel; i++)
        if (matcher_try(matcher, match_form, i))
            return true;
    const bool is_likely = matcher->expander.reach != TO_FINAL_READS && !matcher->above.array;
    return matcher_decline(matcher, is_likely ? AT_PRODUCTS : AT_DATAFLOW,
                           matcher->match->result.array, what_was_expected(matcher));
}
