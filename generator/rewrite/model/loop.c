#include "rewrite/model/loop.h"

#include <isl/val.h>

static Node counter_of(const Node *loop)
{
    return (Node){NODE_VARIABLE, loop->type, loop->line, .variable = loop->variable};
}

static bool find_step(const Affine *inner, const Node *loop, isl_pw_aff *counter, int64_t *step)
{
    isl_set *wraps = affine_nowhere(inner);
    isl_pw_aff *change =
        isl_pw_aff_sub(affine_value(inner, loop->child[2], &wraps), isl_pw_aff_copy(counter));
    bool steady = affine_is_constant(change, step) && *step != 0;
    isl_pw_aff_free(change);
    isl_set_free(wraps);
    inner->sizes->wants_values = inner->sizes->wants_values || !steady;
    return steady ||
           refuse(inner->refusal, loop->line,
                  "this loop has no constant step; if that is a size, give it with --param");
}

/* The values that the counter would take if the loop never ended. Takes `distance` from the start.
 */
static isl_set *reachable(isl_pw_aff *distance, int64_t step)
{
    isl_val *stride = isl_val_abs(isl_val_int_from_si(isl_pw_aff_get_ctx(distance), step));
    distance = step > 0 ? distance : isl_pw_aff_neg(distance);
    isl_set *on_step = isl_pw_aff_zero_set(isl_pw_aff_mod_val(isl_pw_aff_copy(distance), stride));
    return isl_set_intersect(isl_pw_aff_nonneg_set(distance), on_step);
}

/* Takes `points`, and maps the other counters to the last. */
static isl_map *split_last(isl_set *points, int others)
{
    return isl_map_move_dims(isl_map_from_range(points), isl_dim_in, 0, isl_dim_out, 0,
                             (unsigned)others);
}

static isl_set *join_last(isl_map *map)
{
    return isl_set_flatten(isl_map_wrap(map));
}

/* Takes `reach` and `holds`. Most tests never hold again once they fail, and give the plainer set.
 */
static void cut_at_exit(isl_set *reach, isl_set *holds, int others, Iterations *result)
{
    isl_map *failing =
        split_last(isl_set_subtract(isl_set_copy(reach), isl_set_copy(holds)), others);
    bool rising = result->step > 0;
    result->exit = isl_map_coalesce(rising ? isl_map_lexmin(failing) : isl_map_lexmax(failing));
    isl_space *line = isl_space_range(isl_map_get_space(result->exit));
    isl_map *onwards = rising ? isl_map_lex_le(line) : isl_map_lex_ge(line);
    isl_set *ended = join_last(isl_map_apply_range(isl_map_copy(result->exit), onwards));
    isl_set *passing = isl_set_intersect(reach, holds);
    if (isl_set_is_disjoint(passing, ended) != isl_bool_true)
        passing = isl_set_subtract(passing, isl_set_copy(ended));
    isl_set_free(ended);
    result->iterations = isl_set_coalesce(passing);
    result->tests =
        isl_set_union(isl_set_copy(result->iterations), join_last(isl_map_copy(result->exit)));
}

static bool check_ends(const Affine *inner, const Node *loop, isl_set *entries, isl_map *exit)
{
    isl_set *ending = isl_map_domain(isl_map_copy(exit));
    return assume_empty(inner->sizes, isl_set_subtract(isl_set_copy(entries), ending)) ||
           refuse(inner->refusal, loop->line, "this loop may not end");
}

/* Takes `wraps`, which are those of the counter and the test. */
static bool check_ranges(const Affine *inner, const Node *loop, isl_set *wraps,
                         const Iterations *it)
{
    bool ok = affine_check(inner, loop->child[1], wraps, it->tests);
    isl_pw_aff_free(affine_value_on(inner, loop->child[2], it->iterations));
    return ok && !is_refused(inner->refusal);
}

bool loop_iterations(const Affine *outer, const Affine *inner, const Node *loop, isl_set *entries,
                     Iterations *result)
{
    *result = (Iterations){0};
    isl_set *wraps = affine_nowhere(inner);
    const Node name = counter_of(loop);
    isl_pw_aff *counter = affine_value(inner, &name, &wraps);
    if (!find_step(inner, loop, counter, &result->step)) {
        isl_pw_aff_free(counter);
        isl_set_free(wraps);
        return false;
    }
    const size_t known = inner->sizes->count;
    isl_pw_aff *start =
        isl_pw_aff_add_dims(affine_value_on(outer, loop->child[0], entries), isl_dim_in, 1);
    isl_set *reach = reachable(isl_pw_aff_sub(counter, start), result->step);
    isl_set *holds = affine_condition(inner, loop->child[1], &wraps);
    sizes_aim(inner->sizes, known, isl_set_intersect(isl_set_copy(reach), isl_set_copy(holds)));
    cut_at_exit(reach, holds, outer->depth, result);
    bool ends = check_ends(inner, loop, entries, result->exit);
    return check_ranges(inner, loop, wraps, result) && ends;
}
