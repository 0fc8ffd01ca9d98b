#include "verify/proof.h"

#include "plan/ranks/count.h"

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
} WitnessWriter;

static void write_tuple(WitnessWriter *writer, isl_space *space)
{
    const char *mark = strstr(writer->format, "%s");
    if (!mark)
        return;
    text_add_bytes(&writer->text, writer->format, (size_t)(mark - writer->format));
    writer->format = mark + 2;
    const char *name = isl_space_get_tuple_name(space, isl_dim_set);
    text_add(&writer->text, "%s[", name ? name : "");
    for (int i = 0; i < isl_space_dim(space, isl_dim_set); i++)
        text_add(&writer->text, "%s%" PRId64, i ? ", " : "",
                 point_coordinate(writer->point, writer->position++));
    text_add(&writer->text, "]");
}

/* Takes `space`. */
static void write_tuples(WitnessWriter *writer, isl_space *space)
{
    if (isl_space_is_wrapping(space) == isl_bool_true) {
        space = isl_space_unwrap(space);
        write_tuples(writer, isl_space_domain(isl_space_copy(space)));
        write_tuples(writer, isl_space_range(isl_space_copy(space)));
    } else if (space) {
        write_tuple(writer, space);
    }
    isl_space_free(space);
}

bool proof_require_none(const Proof *proof, isl_union_set *violations, const char *format)
{
    WitnessWriter writer = {.format = format};
    if (proof_none(proof, violations, &writer.point))
        return true;
    if (!writer.point)
        return false;
    write_tuples(&writer, isl_point_get_space(writer.point));
    proof_refuse(proof, "%s%s", text_string(&writer.text), writer.format);
    text_free(&writer.text);
    isl_point_free(writer.point);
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

int64_t proof_workspace(const Proof *proof)
{
    const Plan *plan = proof->plan;
    return plan->distribution ? plan->distribution->joint_peak : plan->cost.peak;
}

int64_t proof_room(const Proof *proof)
{
    return min(problem_joint_budget(&proof->plan->problem), proof_workspace(proof));
}

bool proof_fits(const Proof *proof, int64_t words, const char *block)
{
    int64_t budget = problem_joint_budget(&proof->plan->problem),
            workspace = proof_workspace(proof);
    if (words <= proof_room(proof))
        return true;
    return proof_refuse(proof, "%s takes %" PRId64 " words with its panel, but %s is %" PRId64,
                        block, words, words > budget ? "S" : "the workspace",
                        words > budget ? budget : workspace);
}
