#include "run/steps.h"

#include "run/call.h"
#include "run/convert.h"
#include "run/export.h"
#include "run/import.h"
#include "run/inspect.h"
#include "run/passes.h"
#include "run/symmetry.h"
#include "run/tiling.h"

static void warn(Run *run, const Error *warning)
{
    progress_clear(&run->job->access.progress);
    message_print(warning->message);
}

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

/* The shift that it suggests is some ten times the rounding error of a pivot. */
static bool explain_pivot(Run *run, const Matrix *input, int pivot, double value, Error *error)
{
    Diagonal diagonal;
    if (!check_unchecked(run, error) || !pass_diagonal(input, 0, &diagonal, error))
        return false;
    double epsilon = run->plan->problem.type == TYPE_F64 ? DBL_EPSILON : FLT_EPSILON;
    double enough = fmax((double)input->rows * epsilon * diagonal.largest, run->job->request.shift);
    run->outcome.info = pivot;
    return fail(error, STATUS_NO,
                "%s is not positive definite: pivot %d of %" PRId64 " is %.2g\n"
                "if it is singular only by rounding, add to the diagonal: --shift %g",
                run->job->request.input, pivot, input->rows, value,
                pow(10, ceil(log10(enough > 0 ? enough : epsilon)) + 1));
}

static bool compare_triangles(Run *run, const Step *step, Error *error)
{
    const Input *input = step->input;
    const char *path = input->matrix.path;
    bool lower = step->demand.part == PART_LOWER,
         solving = run->plan->problem.kernel == KERNEL_SOLVE;
    const char *own = lower ? "lower" : "upper", *other = lower ? "upper" : "lower";
    Comparison it;
    Error warning = {0};
    if (!triangles_compare(step->from, step->demand.part, &it, error))
        return false;
    if (it.symmetry == OTHER_ALONE && !run->job->request.uplo_given)
        return fail(error, STATUS_USAGE,
                    "%s fills only its upper triangle, and the lower is the one that is read\n"
                    "give --uplo upper; or --uplo lower, if the matrix is diagonal",
                    path);
    if (it.symmetry == OTHER_ALONE)
        error_set(&warning, STATUS_DONE,
                  "warning: %s fills only its %s triangle, which --uplo %s would read", path, other,
                  other);
    else if (it.symmetry == OTHER_DIFFERS && !solving)
        error_set(&warning, STATUS_DONE,
                  "warning: %s is not symmetric: row %" PRId64 ", column %" PRId64
                  " is %g, and its mirror image is %g\nonly the %s triangle is read",
                  path, it.place.row + 1, it.place.column + 1, it.own, it.other, own);
    else if ((it.symmetry == OTHER_AGREES || input->market.symmetric) && solving)
        error_set(&warning, STATUS_DONE,
                  "warning: %s is symmetric, and not triangular\nsolve takes the factor that `run "
                  "cholesky` writes",
                  path);
    warn(run, &warning);
    return true;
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
    const Crew *crew = run->job->request.crew;
    tg_call call = {.progress = show_progress, .user = &run->job->access.progress};
    int status = 0;
    if (run->job->access.direct && kernel != KERNEL_SOLVE && tiling_is_finer_than_blocks(run->plan))
        message_print("--direct moves whole blocks of 4 KiB, and this plan's pieces are smaller\n"
                      "it will be slow: give more memory, or leave --direct out");
    if (kernel == KERNEL_SOLVE && !check_factor(run, step->from, error))
        return false;
    progress_begin(call.user, step->name, 2 * problem_multiply_adds(&run->plan->problem), "FLOP");
    if (!(crew ? crew->call : call_kernel)(run, step, &call, &status, error))
        return false;
    run->outcome.counted = call.counted;
    if (status < 0)
        return fail(error, STATUS_SYSTEM, "%s%s", tg_status_text(status),
                    status == TG_ERROR_MEMORY ? "\ngive a smaller --memory" : "");
    return status == 0 || explain_pivot(run, step->from, status, call.pivot, error);
}

static bool check_result(Run *run, const Matrix *result, Part part, Error *error)
{
    return pass_check(result, (Demand){part, run->plan->problem.type}, error) ||
           (error->status == STATUS_USAGE && explain_overflow(run, error));
}

/* A NaN, an infinity or an overflow in a row of A or of the factor reaches that row's diagonal. One
 * that comes from beta need not. */
static bool review(Run *run, const Matrix *result, Error *error)
{
    const Problem *problem = &run->plan->problem;
    if (problem->kernel == KERNEL_SOLVE)
        return check_result(run, result, PART_ALL, error);
    if (problem->kernel == KERNEL_CHOLESKY)
        return check_factor(run, result, error);
    Diagonal diagonal;
    return pass_diagonal(result, run->job->request.shift, &diagonal, error) &&
           (diagonal.finite || explain_overflow(run, error)) &&
           (problem->beta == 0 || check_result(run, result, job_triangle(problem), error));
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
        return compare_triangles(run, step, error);
    case STEP_COPY:
        return pass_copy(step->from, step->to, budget, error);
    case STEP_KERNEL:
        return run_kernel(run, step, error);
    case STEP_REVIEW:
        return review(run, step->from, error);
    case STEP_DELIVER:
        return pass_deliver(step->from, step->to, step->demand.part, step->mirror, budget, error);
    default:
        return pass_export(step->from, run->job->format, &run->output, error);
    }
}
