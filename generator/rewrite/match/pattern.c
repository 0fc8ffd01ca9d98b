#include "rewrite/match/pattern.h"

#include "base/text.h"

#include <stdlib.h>

static bool find_range(isl_set *elements, int dimension, int64_t *first, int64_t *count)
{
    isl_pw_aff *least = isl_set_dim_min(isl_set_copy(elements), dimension);
    isl_pw_aff *most = isl_set_dim_max(isl_set_copy(elements), dimension);
    int64_t last = 0;
    bool found = affine_is_constant(least, first) && affine_is_constant(most, &last) &&
                 *first >= -INT32_MAX && last < INT32_MAX;
    *count = found ? last - *first + 1 : 0;
    isl_pw_aff_free(least);
    isl_pw_aff_free(most);
    return found;
}

bool box_around(isl_set *elements, Box *box)
{
    return find_range(elements, 0, &box->line, &box->lines) &&
           find_range(elements, 1, &box->position, &box->length);
}

isl_map *frame_apply(Frame frame, isl_map *elements)
{
    char *text =
        string_format("{ [x, y] -> [%s] : a = x - (%" PRId64 ") and b = y - (%" PRId64 ") }",
                      frame.transposed ? "b, a" : "a, b", frame.box.line, frame.box.position);
    isl_map *numbering = elements ? isl_map_read_from_str(isl_map_get_ctx(elements), text) : NULL;
    free(text);
    return isl_map_apply_range(isl_map_reset_tuple_id(elements, isl_dim_out), numbering);
}

/* Reads a map in the parameters n and m, and gives those their values. */
static isl_map *read_sized(isl_ctx *ctx, const NestPattern *pattern, const char *body)
{
    char *text = string_format("[n, m] -> { %s }", body);
    char *sizes = string_format("[n, m] -> { : n = %" PRId64 " and m = %" PRId64 " }", pattern->n,
                                pattern->m);
    isl_map *map = isl_map_intersect_params(isl_map_read_from_str(ctx, text),
                                            isl_set_read_from_str(ctx, sizes));
    free(text);
    free(sizes);
    return isl_map_project_out(map, isl_dim_param, 0, 2);
}

/* A term with no divisor has its own element in that place. */
static isl_map *indices_of(const NestPattern *pattern, const Term *term)
{
    isl_map *own = frame_apply(pattern->result, isl_map_copy(term->result));
    isl_map *indices = isl_map_copy(own);
    for (int f = 0; f < term->factors; f++)
        indices = isl_map_flat_range_product(
            indices, frame_apply(pattern->factor, term_element(term, &term->factor[f])));
    if (term->divisor.array) {
        isl_map_free(own);
        own = frame_apply(pattern->result, term_element(term, &term->divisor));
    }
    return isl_map_flat_range_product(indices, own);
}

/* Removes the term's instances from those that are still `owed`. */
static bool pay(const NestPattern *pattern, const Term *term, isl_set **owed)
{
    isl_ctx *ctx = isl_map_get_ctx(term->result);
    isl_map *instance =
        isl_map_apply_range(indices_of(pattern, term), read_sized(ctx, pattern, pattern->instance));
    isl_set *paths = isl_map_domain(isl_map_copy(term->result));
    isl_set *matched = isl_map_domain(isl_map_copy(instance));
    isl_set *paid = isl_map_range(isl_map_copy(instance));
    bool exact = isl_set_is_subset(paths, matched) == isl_bool_true &&
                 isl_map_is_bijective(instance) == isl_bool_true &&
                 isl_set_is_subset(paid, *owed) == isl_bool_true;
    *owed = isl_set_subtract(*owed, paid);
    isl_set_free(matched);
    isl_set_free(paths);
    isl_map_free(instance);
    return exact;
}

bool pattern_matches(const NestPattern *pattern, const Terms *terms)
{
    if (terms->count == 0 || !terms->at->result)
        return false;
    char *body = string_format("[] -> %s", pattern->instances);
    isl_set *owed = isl_map_range(read_sized(isl_map_get_ctx(terms->at->result), pattern, body));
    bool exact = true;
    for (size_t i = 0; exact && i < terms->count; i++)
        exact = terms->at[i].result && pay(pattern, &terms->at[i], &owed);
    exact = exact && isl_set_is_empty(owed) == isl_bool_true;
    isl_set_free(owed);
    free(body);
    return exact;
}
