#include "verify/proof.h"

#include <isl/set.h>
#include <isl/space.h>
#include <stdlib.h>
#include <string.h>

bool proof_refuse(const Proof *proof, const char *format, ...)
{
    Text reason = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&reason, format, arguments);
    va_end(arguments);
    error_set(proof->error, STATUS_NO, "the schedule is illegal: %s", text_string(&reason));
    text_free(&reason);
    return false;
}

bool proof_abandon(const Proof *proof)
{
    const char *reason = isl_ctx_last_error_msg(proof->ctx);
    return fail(proof->error, STATUS_SYSTEM, "isl could not finish the proof: %s",
                reason ? reason : "it gave no reason");
}

bool proof_close(const Proof *proof, bool legal)
{
    if (isl_ctx_last_error(proof->ctx) != isl_error_none)
        legal = proof_abandon(proof);
    isl_ctx_free(proof->ctx);
    return legal;
}

bool proof_none(const Proof *proof, isl_union_set *violations, isl_point **witness)
{
    isl_bool empty = isl_union_set_is_empty(violations);
    *witness = NULL;
    if (empty == isl_bool_false)
        *witness = isl_union_set_sample_point(isl_union_set_copy(violations));
    isl_union_set_free(violations);
    return empty == isl_bool_true || (!*witness && proof_abandon(proof));
}

/* Walks the named tuples of a point, and puts each in the place of the format's next %s. */
typedef struct {
    isl_point *point;
    int position;
    const char *format;
    Text text;
} Telling;

static void tell_tuple(Telling *telling, isl_space *space)
{
    const char *mark = strstr(telling->format, "%s");
    if (!mark)
        return;
    text_add_bytes(&telling->text, telling->format, (size_t)(mark - telling->format));
    telling->format = mark + 2;
    const char *name = isl_space_get_tuple_name(space, isl_dim_set);
    text_add(&telling->text, "%s[", name ? name : "");
    for (int i = 0; i < isl_space_dim(space, isl_dim_set); i++)
        text_add(&telling->text, "%s%" PRId64, i ? ", " : "",
                 point_coordinate(telling->point, telling->position++));
    text_add(&telling->text, "]");
}

/* Takes `space`. */
static void tell(Telling *telling, isl_space *space)
{
    if (isl_space_is_wrapping(space) == isl_bool_true) {
        space = isl_space_unwrap(space);
        tell(telling, isl_space_domain(isl_space_copy(space)));
        tell(telling, isl_space_range(isl_space_copy(space)));
    } else if (space) {
        tell_tuple(telling, space);
    }
    isl_space_free(space);
}

bool proof_require_none(const Proof *proof, isl_union_set *violations, const char *format)
{
    Telling telling = {.format = format};
    if (proof_none(proof, violations, &telling.point))
        return true;
    if (!telling.point)
        return false;
    tell(&telling, isl_point_get_space(telling.point));
    proof_refuse(proof, "%s%s", text_string(&telling.text), telling.format);
    text_free(&telling.text);
    isl_point_free(telling.point);
    return false;
}

bool proof_runs_once(const Proof *proof, isl_union_map *times)
{
    isl_union_map *both =
        isl_union_map_range_product(isl_union_map_copy(times), isl_union_map_copy(times));
    isl_union_map *same = isl_union_set_identity(
        isl_union_set_universe(isl_union_map_range(isl_union_map_copy(times))));
    both = isl_union_map_subtract_range(both, isl_union_map_wrap(same));
    return proof_require_none(proof, isl_union_map_wrap(both), "%s runs twice, at times %s and %s");
}

bool proof_fits(const Proof *proof, int64_t words, const char *block)
{
    int64_t budget = problem_joint_budget(&proof->plan->problem),
            workspace = proof->plan->cost.peak;
    if (words <= min(budget, workspace))
        return true;
    return proof_refuse(proof, "%s takes %" PRId64 " words with its panel, but %s is %" PRId64,
                        block, words, words > budget ? "S" : "the workspace",
                        words > budget ? budget : workspace);
}
