#include "run/steps.h"

#include "run/call.h"
#include "run/check.h"
#include "run/checkpoints.h"
#include "run/convert.h"
#include "run/copy.h"
#include "run/export.h"
#include "run/import.h"
#include "run/inspect.h"
#include "run/pivots.h"
#include "run/statistics.h"
#include "run/tiling.h"
#include "run/triangles.h"
#include "run/values.h"

/* What follows the kernel as it works. */
typedef struct {
    Progress *progress;
    Checkpoints checkpoints;
} KernelWatch;

static void note_work(void *user, uint64_t multiply_adds)
{
    KernelWatch *watch = user;
    watch->checkpoints.multiply_adds += (double)multiply_adds;
    progress_add(watch->progress, 2 * (double)multiply_adds);
}

/* A positive status is the position of a failing pivot, or of a zero on a divisor's diagonal. */
static bool explain_status(Run *run, const RouteStep *step, int status, double pivot, Error *error)
{
    if (status < 0)
        return fail(error, STATUS_SYSTEM, "%s%s", tg_status_text(status),
                    status == TG_ERROR_MEMORY ? "\ngive a smaller --memory" : "");
    /* To explain it may overwrite the result. */
    kept_forget(run->kept);
    if (!run->plan->problem.kernel->has_pivots)
        return values_refuse_zero(run, status, error);
    return values_check_inputs(run, error) &&
           pivots_explain_failure(run, step, status, pivot, error);
}

static bool run_kernel(Run *run, const RouteStep *step, Error *error)
{
    KernelWatch watch = {.progress = &run->job->access.progress};
    tg_call call = {.progress = note_work,
                    .user = &watch,
                    .resume = run->kept->folder ? &watch.checkpoints.resume : NULL};
    const double work = problem_multiply_adds(&run->plan->problem) * (1 - run->outcome.kept_share);
    int status = 0;
    if (run->job->access.direct && step->to->file.tiled && tiling_is_finer_than_blocks(run->plan))
        message_print("--direct moves whole blocks of 4 KiB, and this plan's pieces are smaller\n"
                      "it will be slow: give more memory, or leave --direct out");
    progress_begin(watch.progress, step->name, 2 * work, "FLOP");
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
    if (step->kind == ROUTE_STATISTICS)
        bytes =
            (double)(step->from->rows * step->from->columns * step->from->source->element.bytes);
    bool halved = (step->part != PART_ALL && step->kind == ROUTE_CHECK_INPUT) ||
                  (step->kind == ROUTE_EXPORT && format_is_packed(run->job->format));
    return halved ? bytes / 2 : bytes;
}

bool route_step_perform(Run *run, const RouteStep *step, Error *error)
{
    const Problem *problem = &run->plan->problem;
    Job *job = run->job;
    int64_t budget = problem->budget * type_bytes(problem->type);
    progress_begin(&job->access.progress, step->name, bytes_of(run, step), "B");
    switch (step->kind) {
    case ROUTE_IMPORT:
        return pass_import(&job->input[step->input], step->to, values_required(run, step->input),
                           budget, error);
    case ROUTE_CONVERT:
        return pass_convert(step->from, step->to, values_required(run, step->input), error);
    case ROUTE_STATISTICS:
        return pass_statistics(job, step->input, step->from, values_required(run, step->input),
                               &run->outcome.tally, error);
    case ROUTE_CHECK_INPUT:
        return pass_check(step->from, values_required(run, step->input), error);
    case ROUTE_COMPARE_TRIANGLES:
        return triangles_review(run, step, error);
    case ROUTE_READ_DIVISOR:
        return values_read_divisor(run, step->from, error);
    case ROUTE_COPY:
        return pass_copy(step->from, step->to, step->part, step->mirror, budget, error);
    case ROUTE_KERNEL:
        return run_kernel(run, step, error);
    case ROUTE_INSPECT_RESULT:
        return (!step->diagonal || pass_put_diagonal(step->diagonal, step->from, error)) &&
               values_inspect_result(run, step, error);
    case ROUTE_RESIDUAL:
        return check_result(run, step, error);
    case ROUTE_TAKE_DIAGONAL:
        return pass_take_diagonal(step->from, step->to, error);
    default:
        return pass_export(job, step->from, &run->output, error);
    }
}
