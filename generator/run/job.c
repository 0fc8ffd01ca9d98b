/* Takes a problem's shape from its files. */
#include "run/run.h"

static bool open_earlier(Job *job, const Problem *problem, Error *error)
{
    const Matrix *earlier = &job->earlier;
    if (!matrix_open(job->output_path, &job->access, &job->earlier, error)) {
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
    if (!matrix_open(input_path, &job->access, &job->input, error))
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
