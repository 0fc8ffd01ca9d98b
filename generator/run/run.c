#include "run/run.h"

#include "base/clock.h"
#include "formats/npy.h"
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

bool run_prepare(Job *job, const Plan *plan, Run *run, Error *error)
{
    *run = (Run){.job = job, .plan = plan};
    if (!output_locate(job->request.output, &run->output, error))
        return false;
    run->outcome.has_logdet = involves_factor(plan->problem.kernel);
    run->output.shared = plan->distribution != NULL;
    run->folder = job->request.scratch ? job->request.scratch : run->output.folder;
    route_plan(job, plan, run->folder, &run->route);
    return true;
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

bool run_check_space(const Run *run, Error *error)
{
    static const char for_output[] = "free some, or put the output elsewhere",
                      for_scratch[] =
                          "free some, or put the scratch files elsewhere with --scratch";
    struct stat output, scratch;
    errno = ENOTDIR;
    if (stat(run->output.folder, &output) != 0 || stat(run->folder, &scratch) != 0 ||
        !S_ISDIR(scratch.st_mode))
        return fail_errno(error, "create a scratch file in", run->folder);
    DiskSpace space = route_space(&run->route);
    return check_room(run->output.folder, space.output, for_output, error) &&
           check_room(run->folder, output.st_dev == scratch.st_dev ? space.both : space.scratch,
                      for_scratch, error);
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
    if (!matrix || matrix->file.descriptor >= 0 || (!matrix->scratch && format_is_text(format)))
        return true;
    if (!matrix->scratch && format == FORMAT_NPY && !write_header(run, matrix, error))
        return false;
    run->outcome.scratch |= matrix->scratch;
    int descriptor =
        matrix->scratch
            ? scratch_create(run->folder, run->output.shared ? &matrix->scratch_name : NULL)
            : fcntl(run->output.descriptor, F_DUPFD_CLOEXEC, 0);
    if (descriptor < 0)
        return fail_errno(error, matrix->scratch ? "create a scratch file in" : "write",
                          matrix->path);
    if (!matrix_attach(matrix, descriptor, error) || !matrix_resize(matrix, error))
        return false;
    /* Text may give only a few of a matrix's words. */
    if (step->kind != ROUTE_IMPORT)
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

static bool follow_route(Run *run, Error *error)
{
    Route *route = &run->route;
    for (const RouteStep *step = route->step; step < route->step + route->steps; step++) {
        route->output->file.durable = writes_output_last(route, step);
        bool ok = make_file(run, step, error) && route_step_perform(run, step, error);
        progress_clear(&run->job->access.progress);
        if (!ok)
            return false;
        for (RouteFile *file = route->file; file < route->file + route->files; file++)
            if (file->matrix.scratch && !route_uses_after(route, step, &file->matrix))
                matrix_close(&file->matrix);
    }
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

bool run_perform(Run *run, Error *error)
{
    double start = seconds_now();
    bool ok = output_create(&run->output, error) && run_check_space(run, error) &&
              compiled_load(run->for_any_n ? run->for_any_n : run->plan,
                            optimisation_for(run->plan), &run->compiled, error) &&
              follow_route(run, error) && output_commit(&run->output, error);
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
}
