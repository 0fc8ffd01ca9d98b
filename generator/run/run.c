#include "run/run.h"

#include "base/clock.h"
#include "base/memory.h"
#include "run/kernel.h"
#include "run/output.h"
#include "run/passes.h"
#include "run/tiling.h"
#include "tg_kernel.h"

#include <math.h>

/* The kernel reads `source` and writes `target`, each the job's own file or a tiled copy. */
typedef struct {
    Job *job;
    const Plan *plan;
    Compiled compiled;
    Matrix result, tiled_source, tiled_result;
    Matrix *source, *target;
} Run;

/* SYRK reads each word of C before it writes it, so C can come from one file and go to another. */
typedef struct {
    tg_store from, to;
} Relay;

static int relay_read(void *user, const tg_tile *tile)
{
    const Relay *relay = user;
    return relay->from.read(relay->from.user, tile);
}

static int relay_write(void *user, const tg_tile *tile)
{
    const Relay *relay = user;
    return relay->to.write(relay->to.user, tile);
}

static int relay_wait(void *user)
{
    const Relay *relay = user;
    return tg_wait(&relay->from) | tg_wait(&relay->to);
}

static bool explain_pivot(const Matrix *input, int pivot, double value, Error *error)
{
    if (isnan(value))
        return fail(error, STATUS_NO,
                    "%s is not positive definite: pivot %d of %" PRId64 " is NaN\n"
                    "look for NaN or infinity in its first %d rows and columns",
                    input->path, pivot, input->rows, pivot);
    return fail(error, STATUS_NO,
                "%s is not positive definite: pivot %d of %" PRId64 " is %.2g\n"
                "if it is singular only by rounding, add a small number to its diagonal",
                input->path, pivot, input->rows, value);
}

static bool call_kernel(Run *run, Outcome *outcome, Error *error)
{
    Matrix *earlier = &run->job->earlier;
    tg_disk *source = matrix_begin(run->source), *target = matrix_begin(run->target);
    tg_disk *before = earlier->file.descriptor >= 0 ? matrix_begin(earlier) : NULL;
    Relay relay = {tg_disk_store(before), tg_disk_store(target)};
    tg_store input = tg_disk_store(source),
             relayed = {
                 .read = relay_read, .write = relay_write, .wait = relay_wait, .user = &relay};
    tg_call call = {0};
    int status = compiled_call(&run->compiled, &run->plan->problem, &input,
                               before ? &relayed : &relay.to, &call);
    bool ok = !before || matrix_end(earlier, before, error);
    ok = matrix_end(run->source, source, error) && ok;
    ok = matrix_end(run->target, target, error) && ok;
    outcome->counted = call.counted;
    if (!ok || status == 0)
        return ok;
    if (status < 0)
        return fail(error, STATUS_SYSTEM, "%s%s", tg_status_text(status),
                    status == TG_ERROR_MEMORY ? "\ngive a smaller --memory" : "");
    outcome->info = status;
    return explain_pivot(&run->job->input, status, call.pivot, error);
}

/* A direct result is tiled too: in a dense file, each short piece would need its blocks read. */
static bool tile_files(Run *run, const char *folder, Error *error)
{
    const Problem *problem = &run->plan->problem;
    Access *access = &run->job->access;
    int64_t panel = run->plan->layout.panel;
    bool pays = tiling_pays(run->plan, access), syrk = problem->kernel == KERNEL_SYRK;
    if (access->direct || (pays && !syrk)) {
        run->target = &run->tiled_result;
        if (access->direct && tiling_is_finer_than_blocks(run->plan))
            message_print(
                "--direct moves whole blocks of 4 KiB, and this plan's pieces are smaller\n"
                "it will be slow: give more memory, or leave --direct out");
        if (!matrix_create_scratch(folder, &run->result, tiling_result_sheet(run->plan),
                                   problem_result_by_columns(problem), access, run->target, error))
            return false;
    }
    if (!pays || !syrk)
        return true;
    run->source = &run->tiled_source;
    return matrix_create_scratch(folder, &run->job->input, panel,
                                 problem_source_by_columns(problem), access, run->source, error) &&
           pass_copy(&run->job->input, run->source, problem, error);
}

static bool compute(Run *run, const char *folder, Outcome *outcome, Error *error)
{
    const Problem *problem = &run->plan->problem;
    bool syrk = problem->kernel == KERNEL_SYRK;
    if (!compiled_load(run->plan, &run->compiled, error) || !tile_files(run, folder, error) ||
        !call_kernel(run, outcome, error))
        return false;
    matrix_close(&run->tiled_source);
    return (syrk || pass_logdet(run->target, &outcome->logdet, error)) &&
           pass_deliver(run->target, &run->result, syrk && !run->job->one_triangle, problem,
                        error) &&
           matrix_trim(&run->result, error);
}

static void count_bytes(const Run *run, Outcome *outcome)
{
    const tg_disk_log logs[] = {run->job->input.log, run->job->earlier.log, run->result.log,
                                run->tiled_source.log, run->tiled_result.log};
    for (size_t i = 0; i < COUNT_OF(logs); i++) {
        outcome->bytes_read += logs[i].bytes_read;
        outcome->bytes_written += logs[i].bytes_written;
    }
    outcome->tiled = run->source->file.tiled || run->target->file.tiled;
}

bool job_run(Job *job, const Plan *plan, Outcome *outcome, Error *error)
{
    const Problem *problem = &plan->problem;
    double start = seconds_now();
    Run run = {.job = job,
               .plan = plan,
               .tiled_source.file.descriptor = -1,
               .tiled_result.file.descriptor = -1,
               .source = &job->input,
               .target = &run.result};
    run.result = (Matrix){.path = job->output_path,
                          .rows = problem->n,
                          .columns = problem->n,
                          .type = problem->type,
                          .column_major = problem->column_major};
    Output output = {.descriptor = -1};
    *outcome = (Outcome){0};
    bool ok =
        output_check_apart(job->output_path, job->input.path, error) &&
        output_begin(job->output_path, &output, error) &&
        matrix_create(output.descriptor, &job->access, &run.result, error) &&
        compute(&run, job->scratch_folder ? job->scratch_folder : output.folder, outcome, error) &&
        output_commit(&output, error);
    compiled_free(&run.compiled);
    matrix_close(&run.tiled_source);
    matrix_close(&run.tiled_result);
    output_close(&output);
    count_bytes(&run, outcome);
    outcome->seconds = seconds_now() - start;
    return ok;
}
