#include "run/run.h"

#include "run/cache.h"
#include "run/finish.h"
#include "run/output.h"

#include <dlfcn.h>
#include <math.h>
#include <string.h>
#include <time.h>

static bool open_earlier(Job *job, const Problem *problem, Error *error)
{
    const Matrix *earlier = &job->earlier;
    if (!matrix_open(job->output_path, &job->earlier, error)) {
        Error cause = *error;
        return fail(error, cause.status, "%s\n--beta scales what the output already holds",
                    cause.message);
    }
    if (earlier->rows == problem->n && earlier->columns == problem->n &&
        earlier->type == problem->type)
        return true;
    return fail(error, STATUS_USAGE,
                "--beta needs %s to be %" PRId64 " × %" PRId64 " in %s, like the result",
                earlier->path, problem->n, problem->n, type_name(problem->type));
}

static bool shape_syrk(Job *job, Problem *problem, Error *error)
{
    const Matrix *input = &job->input;
    problem->n = problem->transpose ? input->columns : input->rows;
    problem->m = problem->transpose ? input->rows : input->columns;
    if (problem->beta != 0 && !open_earlier(job, problem, error))
        return false;
    /* A matrix stored in the other order is its transpose stored in the result's. */
    problem->column_major = job->earlier.column_major;
    problem->transpose ^= input->column_major != problem->column_major;
    return true;
}

static bool shape_cholesky(const Matrix *input, Problem *problem, Error *error)
{
    problem->n = problem->m = input->rows;
    problem->column_major = input->column_major;
    return input->rows == input->columns ||
           fail(error, STATUS_USAGE, "%s is not square: it is %" PRId64 " × %" PRId64, input->path,
                input->rows, input->columns);
}

bool job_open(Job *job, const char *input_path, Problem *problem, Error *error)
{
    job->earlier = (Matrix){.file.descriptor = -1};
    if (!matrix_open(input_path, &job->input, error))
        return false;
    problem->type = job->input.type;
    if (!(problem->kernel == KERNEL_SYRK ? shape_syrk(job, problem, error)
                                         : shape_cholesky(&job->input, problem, error)))
        return false;
    return (problem->n <= LARGEST_N && problem->m <= LARGEST_M) ||
           fail(error, STATUS_USAGE, "the size of %s overflows: it is %" PRId64 " × %" PRId64,
                input_path, job->input.rows, job->input.columns);
}

void job_close(Job *job)
{
    matrix_close(&job->input);
    matrix_close(&job->earlier);
}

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

typedef union {
    void *address;
    int (*syrk_f64)(double, const tg_store *, double, const tg_store *, tg_call *);
    int (*syrk_f32)(float, const tg_store *, float, const tg_store *, tg_call *);
    int (*cholesky)(const tg_store *, const tg_store *, tg_call *);
} Entry;

static int call_kernel(Entry entry, Job *job, Matrix *result, const Problem *problem, tg_call *call)
{
    tg_store a = tg_file_store(&job->input.file);
    Relay relay = {tg_file_store(&job->earlier.file), tg_file_store(&result->file)};
    tg_store c = {.read = relay_read, .write = relay_write, .user = &relay};
    if (problem->kernel == KERNEL_CHOLESKY)
        return entry.cholesky(&a, &relay.to, call);
    if (problem->type == TYPE_F32)
        return entry.syrk_f32((float)problem->alpha, &a, (float)problem->beta, &c, call);
    return entry.syrk_f64(problem->alpha, &a, problem->beta, &c, call);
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

static bool explain_failure(const Job *job, const Matrix *result, int status, const tg_call *call,
                            Error *error)
{
    if (status > 0)
        return explain_pivot(&job->input, status, call->pivot, error);
    if (job->input.file.error || job->earlier.file.error)
        return matrix_blame(job->input.file.error ? &job->input : &job->earlier, "read", error);
    if (result->file.error)
        return matrix_blame(result, "write", error);
    return fail(error, STATUS_SYSTEM, "%s%s", tg_status_text(status),
                status == TG_ERROR_MEMORY ? "\ngive a smaller --memory" : "");
}

static void *load_kernel(const Plan *plan, Error *error)
{
    Sources sources;
    void *library =
        emit_sources(plan, "kernel", true, &sources, error) ? cache_load(&sources, error) : NULL;
    sources_free(&sources);
    return library;
}

static bool compute(Job *job, const Plan *plan, Matrix *result, Outcome *outcome, Error *error)
{
    const Problem *problem = &plan->problem;
    void *library = load_kernel(plan, error);
    if (!library)
        return false;
    Entry entry = {dlsym(library, "kernel_io")};
    if (!entry.address)
        die("internal error: the compiled kernel has no entry point");
    tg_call call = {0};
    int status = call_kernel(entry, job, result, problem, &call);
    dlclose(library);
    outcome->counted = call.counted;
    outcome->info = status > 0 ? status : 0;
    if (status != 0)
        return explain_failure(job, result, status, &call, error);
    if (problem->kernel == KERNEL_CHOLESKY)
        return finish_logdet(result, &outcome->logdet, error);
    return job->one_triangle || finish_mirror(result, problem, error);
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool job_run(Job *job, const Plan *plan, Outcome *outcome, Error *error)
{
    const Problem *problem = &plan->problem;
    double start = seconds_now();
    Matrix result = {.path = job->output_path,
                     .rows = problem->n,
                     .columns = problem->n,
                     .type = problem->type,
                     .column_major = problem->column_major};
    Output output;
    *outcome = (Outcome){0};
    bool ok = output_begin(job->output_path, job->input.file.descriptor, &output, error) &&
              matrix_create(output.descriptor, &result, error) &&
              compute(job, plan, &result, outcome, error) && output_commit(&output, error);
    output_close(&output);
    outcome->bytes_read =
        job->input.file.bytes_read + job->earlier.file.bytes_read + result.file.bytes_read;
    outcome->bytes_written = result.file.bytes_written;
    outcome->seconds = seconds_now() - start;
    return ok;
}
