#include "run/steps.h"

#include "run/call.h"
#include "run/check.h"
#include "run/convert.h"
#include "run/copy.h"
#include "run/export.h"
#include "run/import.h"
#include "run/inspect.h"
#include "run/pivots.h"
#include "run/tiling.h"
#include "run/triangles.h"
#include "run/values.h"

static void show_progress(void *progress, uint64_t multiply_adds)
{
    progress_add(progress, 2 * (double)multiply_adds);
}

/* A positive status is the position of a failing pivot, or of a zero on a divisor's diagonal. */
static bool explain_status(Run *run, const RouteStep *step, int status, double pivot, Error *error)
{
    if (status < 0)
        return fail(error, STATUS_SYSTEM, "%s%s", tg_status_text(status),
                    status == TG_ERROR_MEMORY ? "\ngive a smaller --memory" : "");
    if (!run->plan->problem.kernel->has_pivots)
        return values_refuse_zero(run, status, error);
    return values_check_inputs(run, error) &&
           pivots_explain_failure(run, step, status, pivot, error);
}

static bool run_kernel(Run *run, const RouteStep *step, Error *error)
{
    tg_call call = {.progress = show_progress, .user = &run->job->access.progress};
    int status = 0;
    if (run->job->access.direct && step->to->file.tiled && tiling_is_finer_than_blocks(run->plan))
        message_print("--direct moves whole blocks of 4 KiB, and this plan's pieces are smaller\n"
                      "it will be slow: give more memory, or leave --direct out");
    progress_begin(call.user, step->name, 2 * problem_multiply_adds(&run->plan->problem), "FLOP");
    if (!call_kernel(run, step, run->job->request.shift, &call, &status, error))
        return false;
    run->outcome.counted = call.counted;
    return status == 0 || explain_status(run, step, status, call.pivot, error);
}

/* About how many bytes the step reads. The kernel shows its progress in another unit. */
static double bytes_of(const Run *run, const RouteStep *step)
{
    if (step->kind == ROUTE_IMPORT)
        return (double)run->job->input[step->input].text.size;
    if (step->kind == ROUTE_KERNEL)
        return 0;
    double bytes = (double)(step->from->rows * step->from->columns * step->from->element.bytes);
    bool halved = step->part != PART_ALL && step->kind == ROUTE_CHECK_INPUT;
    return step->kind == ROUTE_CENTER ? 2 * bytes : halved ? bytes / 2 : bytes;
}

static Requirement requirement_of(const RouteStep *step)
{
    const Matrix *typed = step->to ? step->to : step->from;
    return (Requirement){step->part, element_is(typed->element, TYPE_F32) ? TYPE_F32 : TYPE_F64};
}

bool route_step_perform(Run *run, const RouteStep *step, Error *error)
{
    const Problem *problem = &run->plan->problem;
    Job *job = run->job;
    int64_t budget = problem->budget * type_bytes(problem->type);
    progress_begin(&job->access.progress, step->name, bytes_of(run, step), "B");
    switch (step->kind) {
    case ROUTE_IMPORT:
        return pass_import(&job->input[step->input], step->to, requirement_of(step), budget, error);
    case ROUTE_CONVERT:
        return pass_convert(step->from, step->to, requirement_of(step), error);
    case ROUTE_CENTER:
        return pass_center(step->from, step->to, job->request.center, error);
    case ROUTE_CHECK_INPUT:
        return pass_check(step->from, requirement_of(step), error);
    case ROUTE_COMPARE_TRIANGLES:
        return triangles_review(run, step, error);
    case ROUTE_READ_DIVISOR:
        return values_read_divisor(run, step->from, error);
    case ROUTE_COPY:
        return pass_copy(step->from, step->to, step->part, step->mirror, budget, error);
    case ROUTE_KERNEL:
        return run_kernel(run, step, error);
    case ROUTE_INSPECT_RESULT:
        return values_inspect_result(run, step, error);
    case ROUTE_RESIDUAL:
        return check_result(run, step, error);
    case ROUTE_TAKE_DIAGONAL:
        return pass_take_diagonal(step->from, step->to, error);
    default:
        return pass_export(step->from, job->format, &run->output, error);
    }
}
