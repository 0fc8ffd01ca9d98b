/* The shapes that a result may have, and what is common to all ways of matching it. */
#include "base/memory.h"
#include "rewrite/match/matcher.h"

#include <isl/val.h>
#include <stdlib.h>

bool matcher_decline_at(Matcher *matcher, MatchProgress progress, unsigned line, const char *reason)
{
    if (progress > matcher->progress)
        matcher->best = (Refusal){0};
    matcher->progress = progress > matcher->progress ? progress : matcher->progress;
    if (progress == matcher->progress)
        refusal_set(&matcher->best, line, "%s", reason);
    return false;
}

bool matcher_decline(Matcher *matcher, MatchProgress progress, const Array *array,
                     const char *format)
{
    char *name = node_text(array->base), *reason = string_format(format, name);
    matcher_decline_at(matcher, progress, array->base->line, reason);
    free(reason);
    free(name);
    return false;
}

bool matcher_try(Matcher *matcher, bool (*way)(Matcher *, int), int choice)
{
    Sizes *sizes = matcher->scop->sizes;
    isl_set *assumed = isl_set_copy(sizes->assumed);
    const Match before = *matcher->match;
    if (way(matcher, choice)) {
        isl_set_free(assumed);
        return true;
    }
    isl_set_free(sizes->assumed);
    sizes->assumed = assumed;
    *matcher->match = before;
    return false;
}

void sort_terms(const Terms *all, Terms *constants, Terms *givens, Terms *products)
{
    for (const Term *term = all->at; term < all->at + all->count; term++) {
        Terms *family = term->factors == 0 ? constants : term->factors == 1 ? givens : products;
        APPEND(family->at, family->count, *term);
    }
}

bool are_zeros(const Matcher *matcher, const Terms *terms)
{
    const Scale alpha = matcher->match->alpha.scale;
    for (const Term *term = terms->at; term < terms->at + terms->count; term++) {
        const bool is_plain = !term->scale.node || (nodes_are_alike(term->scale.node, alpha.node) &&
                                                    term->scale.divides == alpha.divides);
        if (!(term->factors == 0 && term->zero && is_plain) &&
            !assume_empty(matcher->scop->sizes, term_paths(term)))
            return false;
    }
    return true;
}

static bool any_value(const Scop *scop, bool (*test)(const Node *))
{
    for (const Statement *it = scop->statement; it < scop->statement + scop->statement_count; it++)
        if (it->write.array && test(it->value))
            return true;
    return false;
}

static bool finishes(const Node *node)
{
    if (!node || node->type.class != CLASS_REAL || node_is_invariant(node))
        return false;
    return node->kind == NODE_ROOT || (node_is(node, "/") && !node_is_invariant(node->child[1])) ||
           finishes(node->child[0]) || finishes(node->child[1]);
}

static bool match_with_reach(Matcher *matcher, int reach)
{
    Refusal refusal = {0};
    Expander *expander = &matcher->expander;
    *expander =
        (Expander){matcher->scop, (Reach)reach, matcher->part, matcher->parts, .refusal = &refusal};
    matcher->all = matcher->constants = matcher->givens = matcher->products = (Terms){0};
    bool found = expand_result(expander, &matcher->all) ||
                 matcher_decline_at(matcher, AT_DATAFLOW, refusal.line, refusal.reason);
    sort_terms(&matcher->all, &matcher->constants, &matcher->givens, &matcher->products);
    found = found && match_some_form(matcher);
    free(matcher->all.at);
    free(matcher->constants.at);
    free(matcher->givens.at);
    free(matcher->products.at);
    expander_free(expander);
    return found;
}

static bool match_dataflow(Matcher *matcher)
{
    if (any_value(matcher->scop, finishes))
        return matcher_try(matcher, match_with_reach, TO_FINISHERS);
    return matcher_try(matcher, match_with_reach, TO_THE_START) ||
           (!matcher->is_triangle && matcher_try(matcher, match_with_reach, TO_FINAL_READS));
}

/* The part of a frame that `indices` give, as in "[i, j] -> [j, i] : j < i". */
static ResultPart part_of(const Matcher *matcher, const Frame *frame, const char *indices)
{
    isl_map *own = sized_map(matcher->pool, indices, matcher->match->n, matcher->match->m);
    return (ResultPart){
        frame->array,
        pool_map(matcher->pool,
                 isl_map_apply_range(own, isl_map_reverse(isl_map_copy(frame->numbering))))};
}

static isl_set *elements_of(const ResultPart *part)
{
    return isl_map_range(isl_map_copy(part->element));
}

static bool is_written(const Matcher *matcher, const ResultPart *part, const ResultPart *other)
{
    isl_set *elements = elements_of(part);
    return assume_equal(matcher->scop->sizes, isl_set_copy(part->array->written),
                        other ? isl_set_union(elements, elements_of(other)) : elements);
}

static bool match_region(Matcher *matcher, const char *region)
{
    Match *match = matcher->match;
    matcher->region = isl_map_range(sized_map(matcher->pool, region, match->n, match->m));
    const bool found = assume_not_empty(matcher->scop->sizes,
                                        isl_map_range(sized_map(matcher->pool, "[] -> [] : n > 1",
                                                                match->n, NULL))) &&
                       match_dataflow(matcher);
    isl_set_free(matcher->region);
    return found;
}

#define LOWER "[i, j] : 0 <= j <= i < n"

static bool place_diagonal(Matcher *matcher, int by_columns)
{
    Frame *diagonal = &matcher->match->diagonal;
    Box box;
    if (!box_around(matcher->pool, isl_set_copy(diagonal->array->written), &box))
        return false;
    *diagonal = frame_of(matcher->pool, diagonal->array, &box, by_columns, false);
    matcher->part[matcher->parts = 1] = part_of(matcher, diagonal, "[i, i] -> [i, 0] : 0 <= i < n");
    return is_written(matcher, &matcher->part[matcher->parts++], NULL);
}

static bool match_triangle(Matcher *matcher, int by_columns)
{
    Match *match = matcher->match;
    const bool is_strict = match->diagonal.array != NULL;
    Box box;
    if (!box_around(matcher->pool, isl_set_copy(match->result.array->written), &box))
        return false;
    match->result = frame_of(matcher->pool, match->result.array, &box, by_columns, is_strict);
    match->n = match->m = pool_function(
        matcher->pool,
        isl_pw_aff_add_constant_val(isl_pw_aff_copy(box.lines),
                                    isl_val_int_from_si(matcher->scop->sizes->ctx, is_strict)));
    matcher->is_triangle = true;
    matcher->parts = 1;
    matcher->part[0] =
        part_of(matcher, &match->result,
                is_strict ? "[i, j] -> [i, j] : 0 <= j < i < n" : "[i, j] -> " LOWER);
    matcher->above = part_of(matcher, &match->result, "[i, j] -> [j, i] : 0 <= j < i < n");
    if (is_written(matcher, matcher->part, NULL))
        matcher->above.array = NULL;
    else if (is_strict || !is_written(matcher, matcher->part, &matcher->above))
        return false;
    return (!is_strict || matcher_try(matcher, place_diagonal, false) ||
            matcher_try(matcher, place_diagonal, true)) &&
           match_region(matcher, "[] -> " LOWER);
}

/* With a unit diagonal, a row of the result may be only read. */
static bool match_rectangle(Matcher *matcher, int by_columns)
{
    Match *match = matcher->match;
    const Array *array = match->result.array;
    Box box;
    if (match->diagonal.array || !box_around(matcher->pool, isl_set_copy(array->touched), &box))
        return false;
    match->result = frame_of(matcher->pool, array, &box, by_columns, false);
    match->n = by_columns ? box.length : box.lines;
    match->m = by_columns ? box.lines : box.length;
    matcher->is_triangle = false;
    matcher->parts = 1;
    matcher->part[0] =
        part_of(matcher, &match->result, "[i, j] -> [i, j] : 0 <= i < n and 0 <= j < m");
    matcher->above.array = NULL;
    return assume_empty(matcher->scop->sizes, isl_set_subtract(elements_of(matcher->part),
                                                               isl_set_copy(array->touched))) &&
           match_region(matcher, "[] -> [i, j] : 0 <= i < n and 0 <= j < m");
}

static bool is_a_line(const Scop *scop, const Array *array)
{
    isl_set *written = at_sample(scop->sizes, isl_set_copy(array->written));
    bool is_line = false;
    for (unsigned d = 0; d < 2; d++) {
        isl_set *across = isl_set_project_out(isl_set_copy(written), isl_dim_set, d, 1);
        is_line = is_line || isl_set_is_singleton(across) == isl_bool_true;
        isl_set_free(across);
    }
    isl_set_free(written);
    return is_line;
}

/* A second array that is written can only be a vector for the diagonal. */
static bool find_result(Matcher *matcher, unsigned line)
{
    const Scop *scop = matcher->scop;
    Frame *result = &matcher->match->result, *diagonal = &matcher->match->diagonal;
    for (size_t i = 0; i < scop->array_count; i++) {
        const Array *array = scop->array[i];
        if (array->kind == ARRAY_SCALAR || isl_set_is_empty(array->written) == isl_bool_true)
            continue;
        const Array *other = result->array;
        if (other && (diagonal->array || !any_value(scop, finishes) ||
                      is_a_line(scop, array) == is_a_line(scop, other)))
            return matcher_decline(matcher, AT_SHAPE, array,
                                   "it writes a second array, %s; give that a loop of its own");
        diagonal->array = other && is_a_line(scop, array) ? array : other;
        result->array = diagonal->array == array ? other : array;
    }
    return result->array || matcher_decline_at(matcher, AT_SHAPE, line, "it writes no matrix");
}

static bool find_type(Matcher *matcher)
{
    const Scop *scop = matcher->scop;
    const int bits = matcher->match->result.array->type.bits;
    matcher->match->type = bits == 32 ? TYPE_F32 : TYPE_F64;
    for (size_t i = 0; i < scop->array_count; i++)
        if (scop->array[i]->type.bits != bits)
            return matcher_decline(matcher, AT_SHAPE, scop->array[i],
                                   "%s is not of the result's type, in which the kernel sums");
    return true;
}

static bool match_some_shape(Matcher *matcher)
{
    for (int by_columns = 0; by_columns < 2; by_columns++)
        if (matcher_try(matcher, match_triangle, by_columns))
            return true;
    for (int by_columns = 0; by_columns < 2; by_columns++)
        if (matcher_try(matcher, match_rectangle, by_columns))
            return true;
    return matcher_decline(
        matcher, AT_SHAPE, matcher->match->result.array,
        "what it writes of %s is neither a triangle with its diagonal nor a rectangle");
}

bool match_find(const Scop *scop, Pool *pool, unsigned line, Match *match, Refusal *refusal)
{
    *match = (Match){0};
    Matcher matcher = {scop, match, .pool = pool};
    return (find_result(&matcher, line) && find_type(&matcher) && match_some_shape(&matcher)) ||
           refuse(refusal, matcher.best.line, "%s", matcher.best.reason);
}
