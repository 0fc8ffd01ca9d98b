#include "run/run.h"

#include "base/clock.h"
#include "formats/npy.h"
#include "run/checkpoints.h"
#include "run/export.h"
#include "run/resume.h"
#include "run/steps.h"
#include "run/structure.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

static bool involves_factor(const Kernel *kernel)
{
    int divisor = kernel_divisor(kernel);
    return kernel->has_pivots ||
           (divisor >= 0 && operand_is_cholesky_factor(&kernel->operand[divisor]));
}

bool run_prepare(Job *job, const Plan *plan, Kept *kept, Run *run, Error *error)
{
    *run = (Run){.job = job, .plan = plan, .kept = kept};
    if (!output_locate(job->request.output, &run->output, error))
        return false;
    run->outcome.has_logdet = involves_factor(plan->problem.kernel);
    run->output.shared = plan->distribution != NULL;
    run->outcome.scratch = job->access.has_spooled;
    route_plan(job, plan, &run->route);
    return companions_locate(job, &plan->problem, &run->companions, error);
}

/* A file system that reports no size at all has no limit that we could know. */
static bool check_room(const char *folder, int64_t needed, const char *remedy, Error *error)
{
    struct statvfs system;
    if (statvfs(folder, &system) != 0 || system.f_blocks == 0)
        return true;
    double room = (double)system.f_bavail * (double)system.f_frsize;
    return (double)needed <= room ||
           fail(error, STATUS_SYSTEM,
                "not enough disk space in %s: this run needs up to %s, and %s is free\n%s", folder,
                quantity((double)needed, "B").text, quantity(room, "B").text, remedy);
}

DiskSpace run_space(const Run *run)
{
    const DiskSpace space = route_space(&run->route);
    const int64_t kept = run->job->request.resumes ? checkpoints_bytes(run->plan) : 0;
    return (DiskSpace){space.output, space.scratch + kept, space.both + kept};
}

bool run_check_space(const Run *run, Error *error)
{
    static const char for_output[] = "free some, or put the output elsewhere",
                      for_scratch[] =
                          "free some, or put the scratch files elsewhere with --scratch";
    struct stat output, scratch;
    errno = ENOTDIR;
    if (stat(run->output.folder, &output) != 0 || stat(run->job->folder, &scratch) != 0 ||
        !S_ISDIR(scratch.st_mode))
        return fail_errno(error, "create a scratch file in", run->job->folder);
    const DiskSpace space = run_space(run);
    return check_room(run->output.folder, space.output, for_output, error) &&
           check_room(run->job->folder,
                      output.st_dev == scratch.st_dev ? space.both : space.scratch, for_scratch,
                      error);
}

static bool write_header(Run *run, const Matrix *matrix, Error *error)
{
    Npy npy = {.fortran_order = matrix->column_major,
               .dimensions = run->job->writes_vector ? 1 : 2,
               .shape = {matrix->rows, matrix->columns}};
    memcpy(npy.descr, element_is(matrix->element, TYPE_F64) ? "<f8" : "<f4", sizeof "<f8");
    unsigned char header[NPY_WRITTEN_BYTES];
    npy_format(&npy, header);
    access_count(matrix->access, true, sizeof header);
    return output_write(&run->output, header, sizeof header, error);
}

static bool make_file(Run *run, const RouteStep *step, Error *error)
{
    Matrix *matrix = step->to;
    Format format = run->job->format;
    if (!matrix || matrix->file.descriptor >= 0 || (!matrix->scratch && format_is_exported(format)))
        return true;
    const bool is_new = !resume_has_file(run, matrix);
    if (is_new && !matrix->scratch && format == FORMAT_NPY && !write_header(run, matrix, error))
        return false;
    run->outcome.scratch |= matrix->scratch;
    int descriptor =
        !matrix->scratch ? fcntl(run->output.descriptor, F_DUPFD_CLOEXEC, 0)
        : run->kept->folder
            ? resume_open_scratch(run, matrix)
            : scratch_create(run->job->folder, run->output.shared ? &matrix->scratch_name : NULL);
    if (descriptor < 0)
        return fail_errno(error, matrix->scratch ? "create a scratch file in" : "write",
                          matrix->path);
    if (!matrix_attach(matrix, descriptor, error) || !matrix_resize(matrix, error))
        return false;
    /* Text may give only a few of a matrix's words. */
    if (is_new && step->kind != ROUTE_IMPORT)
        matrix_reserve(matrix, ((const RouteFile *)matrix)->written);
    return true;
}

static bool writes_output_last(const Route *route, const RouteStep *step)
{
    for (const RouteStep *later = step + 1; later < route->step + route->steps; later++)
        if (later->to == route->output)
            return false;
    return step->to == route->output;
}

/* Of a step that an earlier run has done, only the file may be needed. */
static bool pass_step(Run *run, const RouteStep *step, Error *error)
{
    const Route *route = &run->route;
    const RouteStep *last_done = &route->step[run->kept->state.steps - 1];
    return !step->to || (step->to->scratch && !route_uses_after(route, last_done, step->to)) ||
           make_file(run, step, error);
}

static bool take_step(Run *run, const RouteStep *step, Error *error)
{
    Route *route = &run->route;
    route->output->file.durable = writes_output_last(route, step);
    const bool ok = make_file(run, step, error) && route_step_perform(run, step, error) &&
                    resume_keep_step(run, step, error);
    progress_clear(&run->job->access.progress);
    for (RouteFile *file = route->file; ok && file < route->file + route->files; file++) {
        if (file->matrix.scratch && !route_uses_after(route, step, &file->matrix)) {
            matrix_close(&file->matrix);
            resume_remove_scratch(run, &file->matrix);
        }
    }
    return ok;
}

static bool follow_route(Run *run, Error *error)
{
    Route *route = &run->route;
    for (const RouteStep *step = route->step; step < route->step + route->steps; step++)
        if (!(resume_has_done(run, step) ? pass_step : take_step)(run, step, error))
            return false;
    return route->output->file.descriptor < 0 || matrix_resize(route->output, error);
}

/* A small job would spend far longer in the optimiser than in its kernel. Any optimisation of the
 * direct method inlines all of it. */
static Optimisation optimisation_for(const Plan *plan)
{
    enum { MOST_MULTIPLY_ADDS = 1 << 25, MOST_WORDS = 1 << 22 };
    if (problem_multiply_adds(&plan->problem) > MOST_MULTIPLY_ADDS || plan_moved(plan) > MOST_WORDS)
        return FOR_SPEED;
    return plan->blocking.method == METHOD_DIRECT ? FOR_THE_QUICKEST_START : FOR_A_QUICK_START;
}

/* Work that was kept already has its room. */
static bool begin_output(Run *run, Error *error)
{
    const Kept *kept = run->kept;
    return (kept->folder ? output_adopt(&run->output, kept_output(kept),
                                        resume_has_file(run, run->route.output), error)
                         : output_create(&run->output, error)) &&
           (kept->is_found || run_check_space(run, error));
}

static bool commit(Run *run, Error *error)
{
    if (!companions_write(run->job, &run->plan->problem, &run->companions, error))
        return false;
    kept_forget(run->kept);
    return companions_commit(&run->companions, &run->output, error);
}

/* A failure of the system may pass, so the work is kept. Bad values, or a wrong result, would only
 * come again. */
static bool do_work(Run *run, Error *error)
{
    const bool ok = begin_output(run, error) &&
                    compiled_load(run->for_any_n ? run->for_any_n : run->plan,
                                  optimisation_for(run->plan), &run->compiled, error) &&
                    follow_route(run, error) && commit(run, error);
    if (!ok && !run->kept->is_refused &&
        (error->status != STATUS_SYSTEM || run->outcome.residual > run->outcome.residual_limit))
        kept_forget(run->kept);
    return ok;
}

bool run_perform(Run *run, Error *error)
{
    double start = seconds_now();
    const bool ok = resume_begin(run, error) && do_work(run, error);
    run->outcome.bytes_read = run->job->access.bytes_read;
    run->outcome.bytes_written = run->job->access.bytes_written;
    run->outcome.seconds = seconds_now() - start;
    return ok;
}

void run_close(Run *run)
{
    compiled_free(&run->compiled);
    free(run->outcome.by_rank);
    for (size_t i = 0; i < run->route.files; i++)
        matrix_close(&run->route.file[i].matrix);
    output_close(&run->output);
    companions_close(&run->companions);
}
