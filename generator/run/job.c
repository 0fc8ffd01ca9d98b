#include "run/job.h"

#include "base/integer.h"
#include "run/output.h"

Part job_triangle(const Problem *problem)
{
    return problem->upper ? PART_UPPER : PART_LOWER;
}

static Hints hints_for(const Job *job, const Problem *problem, int64_t rows, int64_t columns)
{
    const Request *request = &job->request;
    return (Hints){.dialect = request->dialect,
                   .rows = rows,
                   .columns = columns,
                   .element = request->element.kind || !request->type_given
                                  ? request->element
                                  : element_of(problem->type),
                   .column_major = job->raw_by_columns,
                   .is_raw = request->element.kind != 0};
}

/* A size of -1 is met by any. */
static bool check_shape(const Matrix *matrix, int64_t rows, int64_t columns, const char *reason,
                        Error *error)
{
    rows = rows < 0 ? matrix->rows : rows;
    columns = columns < 0 ? matrix->columns : columns;
    return (matrix->rows == rows && matrix->columns == columns) ||
           fail(error, STATUS_USAGE,
                "%s is %" PRId64 " × %" PRId64 ", but %s %" PRId64 " × %" PRId64, matrix->path,
                matrix->rows, matrix->columns, reason, rows, columns);
}

/* Halves and floats are worked on in f32, and all else in f64. */
static bool open_first(Job *job, const Hints *hints, Problem *problem, Error *error)
{
    const Matrix *input = &job->input.matrix;
    if (!input_open(job->request.input, hints, &job->access, &job->input, error))
        return false;
    if (!job->request.type_given)
        problem->type =
            input->element.kind == 'f' && input->element.bytes <= 4 ? TYPE_F32 : TYPE_F64;
    return check_shape(input, hints->rows, hints->columns, "-n and -m make it", error);
}

static bool open_earlier(Job *job, const Problem *problem, Error *error)
{
    const Matrix *earlier = &job->second.matrix;
    Hints hints = {.expectation.square = true,
                   .rows = problem->n,
                   .columns = problem->n,
                   .element = element_of(problem->type),
                   .column_major = job->raw_by_columns};
    if (!input_open(job->request.output, &hints, &job->access, &job->second, error)) {
        Error cause = *error;
        return fail(error, cause.status, "%s\n--beta scales what the output already holds",
                    cause.message);
    }
    return check_shape(earlier, problem->n, problem->n, "--beta needs it to be", error) &&
           (earlier->element.kind != 'f' || earlier->element.bytes <= type_bytes(problem->type) ||
            job->request.type_given ||
            fail(error, STATUS_USAGE,
                 "--beta would round what %s holds to %s\ngive --type f64, or f32 to allow it",
                 earlier->path, type_name(problem->type)));
}

static bool open_syrk(Job *job, Problem *problem, Error *error)
{
    const Matrix *input = &job->input.matrix;
    Hints hints = problem->transpose ? hints_for(job, problem, problem->m, problem->n)
                                     : hints_for(job, problem, problem->n, problem->m);
    if (!open_first(job, &hints, problem, error))
        return false;
    problem->n = problem->transpose ? input->columns : input->rows;
    problem->m = problem->transpose ? input->rows : input->columns;
    if (!shape_check("the result", problem->n, problem->n, error) ||
        (problem->beta != 0 && !open_earlier(job, problem, error)))
        return false;
    /* A matrix stored in the other order is its transpose stored in the result's. */
    problem->column_major = job->second.matrix.column_major;
    problem->transpose ^= input->column_major != problem->column_major;
    return true;
}

static bool open_square(Job *job, Hints hints, Problem *problem, Error *error)
{
    const Matrix *input = &job->input.matrix;
    hints.expectation.square = true;
    if (!open_first(job, &hints, problem, error))
        return false;
    problem->n = input->rows;
    problem->column_major = input->column_major;
    return input->rows == input->columns ||
           fail(error, STATUS_USAGE, "%s is not square: it is %" PRId64 " × %" PRId64 "%s",
                input->path, input->rows, input->columns,
                job->input.table.delimiter
                    ? "\nif it has labels that are numbers, give --header yes or --row-names yes"
                    : "");
}

static bool open_cholesky(Job *job, Problem *problem, Error *error)
{
    bool ok = open_square(job, hints_for(job, problem, problem->n, problem->n), problem, error);
    problem->m = problem->n;
    return ok;
}

static bool compare_names(Job *job, Error *error)
{
    Text notes = {0};
    bool ok = table_compare_names(&job->input.table, &job->second.table, &notes, error);
    access_warn(&job->access, "%s", text_string(&notes));
    text_free(&notes);
    return ok;
}

/* The factor is most likely our own output, so what the user says of formats is for the other. */
static bool open_solve(Job *job, Problem *problem, Error *error)
{
    const Request *request = &job->request;
    Hints own = hints_for(job, problem, problem->n, problem->n);
    own.dialect = (Dialect){0};
    own.is_raw = false;
    own.element = request->type_given ? element_of(problem->type) : own.element;
    if (!open_square(job, own, problem, error))
        return false;
    Hints hints = hints_for(job, problem, problem->n, problem->m);
    hints.expectation = (Expectation){.right_sides = true, .rows = problem->n};
    if (!output_check_apart(request->output, request->right_sides, error) ||
        !input_open(request->right_sides, &hints, &job->access, &job->second, error) ||
        !check_shape(&job->second.matrix, problem->n, problem->m,
                     "the right-hand sides are its columns, so it should be", error))
        return false;
    problem->m = job->second.matrix.columns;
    return compare_names(job, error);
}

bool job_open(const Request *request, Problem *problem, Job *job, Error *error)
{
    *job = (Job){.request = *request,
                 .format = format_named(request->output),
                 .raw_by_columns = problem->column_major,
                 .input = NO_INPUT,
                 .second = NO_INPUT,
                 .access = {.direct = request->direct,
                            .throttle.bytes_per_second = request->io_rate,
                            .progress = progress_on(stderr)}};
    if (!output_check_apart(request->output, request->input, error))
        return false;
    if (job->format == FORMAT_UNKNOWN)
        return fail(error, STATUS_USAGE,
                    "the name %s does not tell its format\nend it with .npy, .mtx, .csv or .tsv, "
                    "or for raw binary .bin or .raw",
                    request->output);
    return problem->kernel == KERNEL_SYRK       ? open_syrk(job, problem, error)
           : problem->kernel == KERNEL_CHOLESKY ? open_cholesky(job, problem, error)
                                                : open_solve(job, problem, error);
}

void job_close(Job *job)
{
    input_close(&job->input);
    input_close(&job->second);
}
