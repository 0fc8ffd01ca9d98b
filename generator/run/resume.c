#include "run/resume.h"

#include "base/files.h"
#include "run/export.h"
#include "run/fingerprint.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

bool resume_has_done(const Run *run, const RouteStep *step)
{
    return step - run->route.step < run->kept->state.steps;
}

static bool has_begun(const Run *run, const RouteStep *step)
{
    const RunState *state = &run->kept->state;
    return step - run->route.step <
           state->steps + (state->place.blocks > 0 || state->place.step > 0);
}

bool resume_has_file(const Run *run, const Matrix *matrix)
{
    for (const RouteStep *step = run->route.step; step < run->route.step + run->route.steps; step++)
        if (step->to == matrix)
            return has_begun(run, step);
    return false;
}

static char *scratch_path(const Run *run, const Matrix *matrix)
{
    return kept_scratch(run->kept, (size_t)((const RouteFile *)matrix - run->route.file));
}

int resume_open_scratch(const Run *run, const Matrix *matrix)
{
    char *path = scratch_path(run, matrix);
    const int descriptor = open(
                  path, O_RDWR | O_CLOEXEC | (resume_has_file(run, matrix) ? 0 : O_CREAT | O_TRUNC),
                  0600),
              cause = errno;
    free(path);
    errno = cause;
    return descriptor;
}

void resume_remove_scratch(const Run *run, const Matrix *matrix)
{
    char *path = run->kept->folder ? scratch_path(run, matrix) : NULL;
    if (path)
        unlink(path);
    free(path);
}

/* A cleaner may have been through the scratch folder. */
static bool check_files(const Run *run, Error *error)
{
    const Route *route = &run->route;
    const int64_t steps = run->kept->state.steps;
    for (const RouteFile *it = route->file; it < route->file + route->files; it++) {
        const Matrix *matrix = &it->matrix;
        if (!resume_has_file(run, matrix) ||
            (matrix->scratch && steps > 0 &&
             !route_uses_after(route, &route->step[steps - 1], matrix)))
            continue;
        char *path = matrix->scratch ? scratch_path(run, matrix) : kept_output(run->kept);
        struct stat status;
        const bool is_whole = stat(path, &status) == 0 &&
                              (status.st_size >= matrix_bytes(matrix) ||
                               (!matrix->scratch && format_is_exported(run->job->format)));
        free(path);
        if (!is_whole)
            return kept_refuse(run->kept, "a file of its work is missing, or cut short", error);
    }
    return true;
}

static void take_up_outcome(Run *run)
{
    const RunState *state = &run->kept->state;
    RunOutcome outcome = state->outcome;
    outcome.has_logdet = run->outcome.has_logdet;
    outcome.scratch = run->outcome.scratch;
    outcome.resumes = true;
    outcome.kept_share =
        fmin(state->multiply_adds / fmax(problem_multiply_adds(&run->plan->problem), 1), 1);
    run->outcome = outcome;
}

bool resume_begin(Run *run, Error *error)
{
    Kept *kept = run->kept;
    Fingerprint fingerprint;
    if (!kept->folder)
        return true;
    if (!fingerprint_take(run->job, run->for_any_n ? run->for_any_n : run->plan, &run->route,
                          &fingerprint, error) ||
        !kept_adopt(kept, run->job, fingerprint, error) || !check_files(run, error))
        return false;
    take_up_outcome(run);
    kept->state.budget = run->plan->problem.budget;
    kept->state.threads = run->plan->problem.threads;
    kept->state.planned_rate = run->job->access.planned_rate;
    return kept->is_found || kept_save(kept, error);
}

bool resume_keep_step(Run *run, const RouteStep *step, Error *error)
{
    RunState *state = &run->kept->state;
    const Matrix *written = step->kind == ROUTE_INSPECT_RESULT ? step->from : step->to;
    if (!run->kept->folder)
        return true;
    if (written &&
        !descriptor_sync(written->scratch ? written->file.descriptor : run->output.descriptor))
        return matrix_explain(written, true, errno, error);
    state->steps++;
    state->place = (KernelPlace){0};
    state->outcome = run->outcome;
    if (step->kind == ROUTE_KERNEL)
        state->multiply_adds = problem_multiply_adds(&run->plan->problem);
    return kept_save(run->kept, error);
}
