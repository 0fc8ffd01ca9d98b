#include "run/steps.h"

#include "run/call.h"
#include "run/check.h"
#include "run/convert.h"
#include "run/export.h"
#include "run/import.h"
#include "run/inspect.h"
#include "run/passes.h"
#include "run/pivots.h"
#include "run/tiling.h"
#include "run/triangles.h"

/* The likeliest cause of a bad result is a bad input. */
static bool check_unchecked(Run *run, Error *error)
{
    const Problem *problem = &run->plan->problem;
    const Matrix *matrix = run->route.unchecked;
    Demand demand = {problem->kernel == KERNEL_SYRK ? PART_ALL : job_triangle(problem),
                     problem->type};
    progress_begin(&run->job->access.progress, "looking for the cause",
                   matrix ? (double)matrix_bytes(matrix) : 0, "B");
    return !matrix || pass_check(matrix, demand, error);
}

static bool explain_overflow(Run *run, Error *error)
{
    Type type = run->plan->problem.type;
    return check_unchecked(run, error) &&
           fail(error, STATUS_USAGE, "the result for %s overflows %s\nscale the input down%s",
                run->job->request.input, type_name(type),
                type == TYPE_F32 ? ", or give --type f64" : "");
}

static bool check_factor(Run *run, const Matrix *factor, Error *error)
{
    Diagonal diagonal;
    if (!pass_diagonal(factor, 0, &diagonal, error))
        return false;
    run->outcome.logdet = 2 * diagonal.log_sum;
    if (!diagonal.finite)
        return explain_overflow(run, error);
    return !diagonal.first_zero || fail(error, STATUS_NO,
                                        "%s is singular: its diagonal is 0 at row %" PRId64 "\n"
                                        "solve takes the factor that `run cholesky` writes",
                                        run->job->request.input, diagonal.first_zero);
}

static void show_progress(void *progress, uint64_t multiply_adds)
{
    progress_add(progress, 2 * (double)multiply_adds);
}

static bool run_kernel(Run *run, const Step *step, Error *error)
{
    Kernel kernel = run->plan->problem.kernel;
    tg_call call = {.progress = show_progress, .user = &run->job->access.progress};
    int status = 0;
    if (run->job->access.direct && kernel != KERNEL_SOLVE && tiling_is_finer_than_blocks(run->plan))
        message_print("--direct moves whole blocks of 4 KiB, and this plan's pieces are smaller\n"
                      "it will be slow: give more memory, or leave --direct out");
    if (kernel == KERNEL_SOLVE && !check_factor(run, step->from, error))
        return false;
    progress_begin(call.user, step->name, 2 * problem_multiply_adds(&run->plan->problem), "FLOP");
    if (!call_kernel(run, step, run->job->request.shift, &call, &status, error))
        return false;
    run->outcome.counted = call.counted;
    if (status < 0)
        return fail(error, STATUS_SYSTEM, "%s%s", tg_status_text(status),
                    status == TG_ERROR_MEMORY ? "\ngive a smaller --memory" : "");
    return status == 0 || (check_unchecked(run, error) &&
                           pivots_explain_failure(run, step, status, call.pivot, error));
}

static bool check_finite(Run *run, const Matrix *result, Part part, Error *error)
{
    return pass_check(result, (Demand){part, run->plan->problem.type}, error) ||
           (error->status == STATUS_USAGE && explain_overflow(run, error));
}

/* A NaN, an infinity or an overflow in a row of A or of the factor reaches that row's diagonal. One
 * that comes from beta need not. */
static bool review(Run *run, const Step *step, Error *error)
{
    const Matrix *result = step->from;
    const Problem *problem = &run->plan->problem;
    if (problem->kernel == KERNEL_SOLVE)
        return check_finite(run, result, PART_ALL, error);
    if (problem->kernel == KERNEL_CHOLESKY)
        return check_factor(run, result, error) && pivots_review(run, step->beside, result, error);
    Diagonal diagonal;
    return pass_diagonal(result, run->job->request.shift, &diagonal, error) &&
           (diagonal.finite || explain_overflow(run, error)) &&
           (problem->beta == 0 || check_finite(run, result, job_triangle(problem), error));
}

static double bytes_of(const Step *step)
{
    if (step->kind == STEP_IMPORT)
        return (double)step->input->text.size;
    double bytes = (double)(step->from->rows * step->from->columns * step->from->element.bytes);
    bool halved = step->demand.part != PART_ALL && step->kind == STEP_CHECK;
    return step->kind == STEP_CENTER ? 2 * bytes : halved ? bytes / 2 : bytes;
}

bool step_perform(Run *run, const Step *step, Error *error)
{
    const Problem *problem = &run->plan->problem;
    int64_t budget = problem->budget * type_bytes(problem->type);
    progress_begin(&run->job->access.progress, step->name, bytes_of(step), "B");
    switch (step->kind) {
    case STEP_IMPORT:
        return pass_import(step->input, step->to, step->demand, budget, error);
    case STEP_CONVERT:
        return pass_convert(step->from, step->to, step->demand, error);
    case STEP_CENTER:
        return pass_center(step->from, step->to, run->job->request.center, error);
    case STEP_CHECK:
        return pass_check(step->from, step->demand, error);
    case STEP_COMPARE:
        return triangles_review(run, step, error);
    case STEP_COPY:
        return pass_copy(step->from, step->to, budget, error);
    case STEP_KERNEL:
        return run_kernel(run, step, error);
    case STEP_REVIEW:
        return review(run, step, error);
    case STEP_RESIDUAL:
        return check_result(run, step, error);
    case STEP_DELIVER:
        return pass_deliver(step->from, step->to, step->demand.part, step->mirror, budget, error);
    default:
        return pass_export(step->from, run->job->format, &run->output, error);
    }
}
