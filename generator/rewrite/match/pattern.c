#include "rewrite/match/pattern.h"

#include "base/memory.h"

#include <isl/id.h>
#include <isl/val.h>
#include <stdlib.h>

const int factor_orders[6][MOST_FACTORS] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                            {2, 0, 1}, {1, 2, 0}, {2, 1, 0}};

int count_factor_orders(int factors)
{
    return factors > 1 ? factors * count_factor_orders(factors - 1) : 1;
}

isl_pw_aff *pool_function(Pool *pool, isl_pw_aff *function)
{
    APPEND(pool->function, pool->function_count, function);
    return function;
}

isl_map *pool_map(Pool *pool, isl_map *map)
{
    APPEND(pool->map, pool->map_count, map);
    return map;
}

void pool_release(Pool *pool)
{
    for (size_t i = 0; i < pool->function_count; i++)
        isl_pw_aff_free(pool->function[i]);
    for (size_t i = 0; i < pool->map_count; i++)
        isl_map_free(pool->map[i]);
    free(pool->function);
    free(pool->map);
}

/* Takes the function. */
static isl_pw_aff *plus(Pool *pool, isl_pw_aff *function, int number)
{
    return pool_function(
        pool, isl_pw_aff_add_constant_val(function, isl_val_int_from_si(pool->sizes->ctx, number)));
}

static bool find_range(Pool *pool, isl_set *elements, int dimension, isl_pw_aff **first,
                       isl_pw_aff **count)
{
    *first =
        pool_function(pool, sizes_extreme(pool->sizes, isl_set_copy(elements), dimension, false));
    isl_pw_aff *last =
        pool_function(pool, sizes_extreme(pool->sizes, isl_set_copy(elements), dimension, true));
    if (!*first || !last)
        return false;
    *count = plus(
        pool, isl_pw_aff_coalesce(isl_pw_aff_sub(isl_pw_aff_copy(last), isl_pw_aff_copy(*first))),
        1);
    return true;
}

bool box_around(Pool *pool, isl_set *elements, Box *box)
{
    elements = isl_set_coalesce(elements);
    const bool found = find_range(pool, elements, 0, &box->line, &box->lines) &&
                       find_range(pool, elements, 1, &box->position, &box->length);
    isl_set_free(elements);
    return found;
}

/* Takes the map, and puts a function of the sizes in the place of its parameter of that name. */
static isl_map *substitute(isl_map *map, const char *name, isl_pw_aff *value)
{
    if (!map)
        return NULL;
    isl_ctx *ctx = isl_map_get_ctx(map);
    isl_id *id = isl_id_alloc(ctx, name, NULL);
    if (value) {
        isl_pw_aff *parameter = isl_pw_aff_param_on_domain_id(
            isl_set_universe(isl_space_params_alloc(ctx, 0)), isl_id_copy(id));
        map = isl_map_intersect_params(map, isl_pw_aff_eq_set(parameter, isl_pw_aff_copy(value)));
    }
    const int position = map ? isl_map_find_dim_by_id(map, isl_dim_param, id) : -1;
    isl_id_free(id);
    return position < 0 ? map : isl_map_project_out(map, isl_dim_param, (unsigned)position, 1);
}

isl_map *sized_map(const Pool *pool, const char *body, isl_pw_aff *n, isl_pw_aff *m)
{
    char *text = string_format("[n, m] -> { %s }", body);
    isl_map *map = isl_map_read_from_str(pool->sizes->ctx, text);
    free(text);
    return substitute(substitute(map, "n", n), "m", m);
}

Frame frame_of(Pool *pool, const Array *array, const Box *box, bool by_columns, bool is_strict)
{
    Frame frame = {array, plus(pool, isl_pw_aff_copy(box->line), -(is_strict && !by_columns)),
                   plus(pool, isl_pw_aff_copy(box->position), -(is_strict && by_columns)),
                   .by_columns = by_columns};
    frame.numbering = pool_map(
        pool, sized_map(pool, by_columns ? "[x, y] -> [y - m, x - n]" : "[x, y] -> [x - n, y - m]",
                        frame.line, frame.position));
    return frame;
}

isl_map *frame_apply(const Frame *frame, isl_map *elements)
{
    elements = isl_map_reset_tuple_id(elements, isl_dim_out);
    return frame ? isl_map_apply_range(elements, isl_map_copy(frame->numbering)) : elements;
}

Coefficient coefficient_of(const Term *term)
{
    return (Coefficient){term->negative, term->scale, term->zero};
}

bool coefficients_are_alike(Coefficient a, Coefficient b)
{
    return a.negative == b.negative && a.zero == b.zero &&
           nodes_are_alike(a.scale.node, b.scale.node) && a.scale.divides == b.scale.divides;
}

static const Array *centres_for(const Family *family, int role)
{
    return family->centres && family->frame[role] == family->frame[0] ? family->centres->array
                                                                      : NULL;
}

static bool fits_roles(const Family *family, const Term *term, const int *order)
{
    bool fits = term->factors == family->factors &&
                coefficients_are_alike(coefficient_of(term), family->coefficient);
    for (int role = 0; fits && role < family->factors; role++) {
        const Factor *factor = &term->factor[order[role]];
        fits = factor->array == (family->frame[role] ? family->frame[role]->array : NULL) &&
               factor->centres == centres_for(family, role);
    }
    return fits;
}

/* A centred factor has indices only where its centre is that of its own row. */
static isl_map *indices_of_factor(const Pool *pool, const Family *family, const Term *term,
                                  int role, const Factor *factor)
{
    isl_map *indices = frame_apply(family->frame[role], term_map(term, factor->element));
    if (!factor->centres)
        return indices;
    isl_map *centre = frame_apply(family->centres, term_map(term, factor->centre));
    return isl_map_apply_range(isl_map_flat_range_product(indices, centre),
                               sized_map(pool, "[i, k, i, 0] -> [i, k]", NULL, NULL));
}

static isl_map *indices_of(const Pool *pool, const Family *family, const Term *term,
                           const int *order)
{
    isl_map *indices = isl_map_copy(term->result);
    for (int role = 0; role < family->factors && role < MOST_FACTORS; role++)
        indices = isl_map_flat_range_product(
            indices, indices_of_factor(pool, family, term, role, &term->factor[order[role]]));
    return indices;
}

typedef struct {
    isl_set *unpaid, *owed; /* paths, and instances */
} Account;

/* Takes `instance`, and settles the paths that it maps to an instance which is still owed. */
static bool pay(const Pool *pool, isl_map *instance, Account *account)
{
    instance = isl_map_intersect_domain(instance, isl_set_copy(account->unpaid));
    instance = isl_map_intersect_range(instance, isl_set_copy(account->owed));
    if (isl_map_is_empty(instance) != isl_bool_false) {
        isl_map_free(instance);
        return true;
    }
    account->unpaid =
        isl_set_coalesce(isl_set_subtract(account->unpaid, isl_map_domain(isl_map_copy(instance))));
    account->owed =
        isl_set_coalesce(isl_set_subtract(account->owed, isl_map_range(isl_map_copy(instance))));
    return assume_injective(pool->sizes, instance);
}

static bool pay_term(const Pool *pool, const Family *family, const Term *term, isl_set **owed)
{
    Account account = {term_paths(term), *owed};
    bool ok = true;
    for (int o = 0; ok && o < count_factor_orders(family->factors); o++) {
        if (!fits_roles(family, term, factor_orders[o]))
            continue;
        isl_map *indices = indices_of(pool, family, term, factor_orders[o]);
        for (size_t i = 0; ok && i < COUNT_OF(family->instance) && family->instance[i]; i++)
            ok = pay(pool,
                     isl_map_apply_range(isl_map_copy(indices), isl_map_copy(family->instance[i])),
                     &account);
        isl_map_free(indices);
    }
    *owed = account.owed;
    return assume_empty(pool->sizes, account.unpaid) && ok;
}

bool family_matches(const Pool *pool, const Family *family, const Terms *terms, isl_set *owed,
                    bool all)
{
    bool ok = true;
    for (size_t i = 0; ok && i < terms->count; i++)
        ok = pay_term(pool, family, &terms->at[i], &owed);
    ok = ok && (!all || assume_empty(pool->sizes, isl_set_copy(owed)));
    isl_set_free(owed);
    return ok;
}

const Term *first_in_sample(const Pool *pool, const Terms *terms)
{
    for (const Term *term = terms->at; term < terms->at + terms->count; term++)
        if (!is_empty_at_sample(pool->sizes, term_paths(term)))
            return term;
    return NULL;
}

bool assume_no_terms(const Pool *pool, const Terms *terms)
{
    for (const Term *term = terms->at; term < terms->at + terms->count; term++)
        if (!assume_empty(pool->sizes, term_paths(term)))
            return false;
    return true;
}
