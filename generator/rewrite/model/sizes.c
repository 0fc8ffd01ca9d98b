#include "rewrite/model/sizes.h"

#include "base/integer.h"
#include "base/memory.h"
#include "base/polyhedra.h"
#include "rewrite/model/effort.h"
#include "rewrite/model/guesses.h"

#include <isl/id.h>
#include <isl/ilp.h>
#include <isl/val.h>
#include <stdlib.h>
#include <string.h>

/* The guard's sums of a few sizes stay far within 64 bits. */
enum { MOST_SIZE_BITS = 40 };

Sizes sizes_create(const Tree *tree, const Settings *given, bool fixes_guesses)
{
    isl_ctx *ctx = bounded_context();
    return (Sizes){ctx, tree, given, fixes_guesses,
                   .assumed = isl_set_universe(isl_space_params_alloc(ctx, 0))};
}

void sizes_free(Sizes *sizes)
{
    for (size_t i = 0; i < sizes->count; i++) {
        free(sizes->at[i].name);
        isl_set_free(sizes->at[i].is_read);
    }
    free(sizes->at);
    isl_set_free(sizes->assumed);
    bounded_context_free(sizes->ctx);
}

NestSize *sizes_find(const Sizes *sizes, const Node *node)
{
    for (size_t i = 0; i < sizes->count; i++)
        if (nodes_are_alike(sizes->at[i].node, node))
            return &sizes->at[i];
    return NULL;
}

char *size_in_c(const NestSize *size)
{
    const bool is_simple =
        !size->node->child[0] || size->node->kind == NODE_MEMBER || size->node->kind == NODE_INDEX;
    return string_format(is_simple ? "(long long)%s" : "(long long)(%s)", size->name);
}

static isl_pw_aff *number(const Sizes *sizes, int64_t value)
{
    return isl_pw_aff_val_on_domain(isl_set_universe(isl_space_params_alloc(sizes->ctx, 0)),
                                    isl_val_int_from_si(sizes->ctx, value));
}

static isl_id *id_of(const Sizes *sizes, const NestSize *size)
{
    char *code = size_in_c(size);
    isl_id *id = isl_id_alloc(sizes->ctx, code, (void *)size->node);
    free(code);
    return id;
}

isl_pw_aff *size_function(const Sizes *sizes, const NestSize *size)
{
    if (size->is_fixed)
        return number(sizes, size->value);
    return isl_pw_aff_param_on_domain_id(isl_set_universe(isl_space_params_alloc(sizes->ctx, 0)),
                                         id_of(sizes, size));
}

static isl_set *between(const Sizes *sizes, const NestSize *size, int64_t least, int64_t most)
{
    return isl_set_intersect(isl_pw_aff_ge_set(size_function(sizes, size), number(sizes, least)),
                             isl_pw_aff_le_set(size_function(sizes, size), number(sizes, most)));
}

static int64_t greatest_of(CType type)
{
    return ((int64_t)1 << min(type.bits - type.is_signed, MOST_SIZE_BITS)) - 1;
}

static isl_set *range_of(const Sizes *sizes, const NestSize *size)
{
    const CType type = size->node->type;
    return between(sizes, size, type.is_signed ? -greatest_of(type) - 1 : 0, greatest_of(type));
}

isl_set *sizes_possible(const Sizes *sizes)
{
    isl_set *all = isl_set_universe(isl_set_get_space(sizes->assumed));
    for (const NestSize *it = sizes->at; it < sizes->at + sizes->count; it++)
        if (!it->is_fixed && it->node->type.bits <= MOST_SIZE_BITS)
            all = isl_set_intersect(all, range_of(sizes, it));
    return all;
}

const char *size_plain_name(const NestSize *size)
{
    return size->name + strspn(size->name, ":");
}

const NestSize *sizes_add(Sizes *sizes, const Node *node, int64_t likely)
{
    const NestSize *known = sizes_find(sizes, node);
    if (known)
        return known;
    NestSize size = {node, node_text(node),
                     .is_read = isl_set_empty(isl_space_params_alloc(sizes->ctx, 0)),
                     .first_read = {INT64_MAX}};
    const Guess guess = settings_find(sizes->given, size_plain_name(&size), &size.value)
                            ? GUESS_CERTAIN
                            : size_guess(sizes->tree, node, likely, &size.value);
    size.is_fixed = guess == GUESS_CERTAIN || (guess == GUESS_LIKELY && sizes->fixes_guesses);
    if (!size.is_fixed) {
        size.value = min(max(size.value, node->type.is_signed ? -1 : 0), greatest_of(node->type));
        sizes->assumed = isl_set_intersect(sizes->assumed, range_of(sizes, &size));
    }
    APPEND(sizes->at, sizes->count, size);
    return &sizes->at[sizes->count - 1];
}

/* Or -1. */
static int position_of(const Sizes *sizes, isl_set *set, const NestSize *size)
{
    isl_id *id = id_of(sizes, size);
    const int position = set && id ? isl_set_find_dim_by_id(set, isl_dim_param, id) : -1;
    isl_id_free(id);
    return position;
}

isl_set *without_size(const Sizes *sizes, isl_set *set, const NestSize *size)
{
    const int position = position_of(sizes, set, size);
    return position < 0 ? set : isl_set_project_out(set, isl_dim_param, (unsigned)position, 1);
}

static isl_set *fix_at_sample(const Sizes *sizes, isl_set *set, const NestSize *size)
{
    const int position = position_of(sizes, set, size);
    return position < 0 ? set
                        : isl_set_fix_val(set, isl_dim_param, (unsigned)position,
                                          isl_val_int_from_si(sizes->ctx, size->value));
}

isl_set *at_sample(const Sizes *sizes, isl_set *set)
{
    for (const NestSize *it = sizes->at; it < sizes->at + sizes->count; it++)
        set = fix_at_sample(sizes, set, it);
    return isl_set_project_out_all_params(set);
}

/* Takes the set. */
static isl_bool is_empty(isl_set *set)
{
    const isl_bool empty = isl_set_is_empty(set);
    isl_set_free(set);
    return empty;
}

bool is_empty_at_sample(const Sizes *sizes, isl_set *set)
{
    return is_empty(at_sample(sizes, set)) == isl_bool_true;
}

bool value_as_integer(isl_val *value, int64_t *integer)
{
    const bool fits = isl_val_is_int(value) == isl_bool_true &&
                      isl_val_cmp_si(value, INT64_MAX) <= 0 &&
                      isl_val_cmp_si(value, -INT64_MAX) >= 0;
    *integer = fits ? isl_val_get_num_si(value) : 0;
    return fits;
}

/* Takes `value`. */
static bool as_integer(isl_val *value, int64_t *integer)
{
    const bool fits = value_as_integer(value, integer);
    isl_val_free(value);
    return fits;
}

bool value_at_sample(const Sizes *sizes, isl_pw_aff *function, int64_t *value)
{
    return as_integer(isl_set_dim_max_val(at_sample(sizes, isl_set_from_pw_aff(function)), 0),
                      value);
}

isl_map *where_assumed(const Sizes *sizes, isl_map *map)
{
    return isl_map_intersect_params(map, isl_set_copy(sizes->assumed));
}

bool assume_empty(Sizes *sizes, isl_set *set)
{
    const bool holds = is_empty_at_sample(sizes, isl_set_copy(set));
    set = isl_set_intersect_params(set, isl_set_copy(sizes->assumed));
    if (holds && isl_set_is_empty(set) != isl_bool_true)
        sizes->assumed =
            isl_set_coalesce(isl_set_subtract(sizes->assumed, isl_set_params(isl_set_copy(set))));
    isl_set_free(set);
    return holds;
}

void sizes_require(Sizes *sizes, isl_set *values)
{
    sizes->assumed = isl_set_coalesce(isl_set_intersect(sizes->assumed, isl_set_params(values)));
}

bool assume_not_empty(Sizes *sizes, isl_set *set)
{
    const bool holds = is_empty(at_sample(sizes, isl_set_copy(set))) == isl_bool_false;
    if (holds)
        sizes_require(sizes, isl_set_copy(set));
    isl_set_free(set);
    return holds;
}

bool assume_equal(Sizes *sizes, isl_set *a, isl_set *b)
{
    isl_set *only_in_a = isl_set_subtract(isl_set_copy(a), isl_set_copy(b));
    return assume_empty(sizes, isl_set_union(only_in_a, isl_set_subtract(b, a)));
}

bool assume_injective(Sizes *sizes, isl_map *map)
{
    map = where_assumed(sizes, map);
    if (isl_map_is_injective(map) == isl_bool_true) {
        isl_map_free(map);
        return true;
    }
    isl_map *back = isl_map_reverse(isl_map_copy(map));
    isl_map *with_one_image = isl_map_apply_range(map, back);
    isl_map *earlier = isl_map_lex_lt(isl_space_domain(isl_map_get_space(with_one_image)));
    return assume_empty(sizes, isl_map_domain(isl_map_intersect(with_one_image, earlier)));
}

/* The value of the size that is nearest to its sample's, from below if there is one. */
static void move_into(const Sizes *sizes, isl_set *values, NestSize *size)
{
    isl_set *line = isl_set_intersect_params(isl_set_from_pw_aff(size_function(sizes, size)),
                                             isl_set_copy(values));
    line = isl_set_project_out_all_params(line);
    isl_set *below = isl_set_upper_bound_val(isl_set_copy(line), isl_dim_set, 0,
                                             isl_val_int_from_si(sizes->ctx, size->value));
    int64_t value = 0;
    if (as_integer(isl_set_dim_max_val(below, 0), &value) ||
        as_integer(isl_set_dim_min_val(isl_set_copy(line), 0), &value))
        size->value = value;
    isl_set_free(line);
}

void sizes_aim(Sizes *sizes, size_t first, isl_set *values)
{
    values = isl_set_intersect(isl_set_params(values), isl_set_copy(sizes->assumed));
    for (size_t i = 0; i < sizes->count && first < sizes->count; i++) {
        if (i >= first && !sizes->at[i].is_fixed)
            move_into(sizes, values, &sizes->at[i]);
        values = fix_at_sample(sizes, values, &sizes->at[i]);
    }
    isl_set_free(values);
}

isl_pw_aff *sizes_extreme(Sizes *sizes, isl_set *set, int dimension, bool greatest)
{
    set = isl_set_intersect_params(set, isl_set_copy(sizes->assumed));
    if (isl_set_is_bounded(set) != isl_bool_true || !assume_not_empty(sizes, isl_set_copy(set))) {
        isl_set_free(set);
        return NULL;
    }
    isl_pw_aff *extreme = (greatest ? isl_set_dim_max : isl_set_dim_min)(set, dimension);
    return isl_pw_aff_coalesce(
        isl_pw_aff_gist(isl_pw_aff_coalesce(extreme), isl_set_copy(sizes->assumed)));
}
