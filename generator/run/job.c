#include "run/job.h"

#include "base/integer.h"
#include "base/memory.h"
#include "run/job_names.h"
#include "run/output.h"
#include "run/plink.h"
#include "run/relationships.h"
#include "run/sides.h"
#include "run/structure.h"

#include <stdlib.h>
#include <unistd.h>

bool job_reads(const Job *job, int operand)
{
    return job->input[operand].matrix.path != NULL;
}

/* A size that is not yet known is -1. */
static int64_t *size_in(Problem *problem, Size size)
{
    return size == SIZE_N ? &problem->n : &problem->m;
}

/* The options for tables and raw files describe the user's data, which is a kernel's general
 * operands if it has any. A triangle beside those is most likely the output of an earlier run. */
static bool options_describe(const Kernel *kernel, int operand)
{
    bool has_general = false;
    for (int i = 0; i < kernel_operands(kernel); i++)
        has_general = has_general || kernel->operand[i].structure == STRUCTURE_GENERAL;
    return !has_general || kernel->operand[operand].structure == STRUCTURE_GENERAL;
}

static void add_format_hints(const RunRequest *request, const Problem *problem, int operand,
                             Hints *hints)
{
    const Element typed = element_of(problem->type);
    if (!request->input[operand]) {
        hints->element = typed;
    } else if (options_describe(problem->kernel, operand)) {
        hints->dialect = request->dialect;
        hints->is_raw = request->element.kind != 0;
        hints->element = hints->is_raw || !request->type_given ? request->element : typed;
    } else {
        hints->element = request->type_given ? typed : request->element;
    }
    /* A single column such as 1,5 is in doubt without these. */
    if (problem->kernel->operand[operand].structure == STRUCTURE_DIAGONAL)
        hints->dialect =
            (Dialect){.delimiter = request->dialect.delimiter, .decimal = request->dialect.decimal};
}

static Hints hints_for(const Job *job, const Problem *problem, int operand)
{
    const Operand *it = &problem->kernel->operand[operand];
    const bool square = structure_is_triangle(it->structure);
    Hints hints = {.rows = problem_size(problem, file_rows(problem, operand)),
                   .columns = problem_size(problem, file_columns(problem, operand)),
                   .column_major = job->raw_by_columns,
                   .is_triangular = it->structure == STRUCTURE_TRIANGULAR,
                   .spool = {job->folder, job->request.group != NULL}};
    hints.expectation = (Expectation){.square = square,
                                      .may_be_vector = operand > 0 && !square && !it->transposable,
                                      .rows = hints.rows};
    if (hints.expectation.may_be_vector && job->input[0].has_firm_names)
        hints.expectation.samples = &job->input[0].samples;
    add_format_hints(&job->request, problem, operand, &hints);
    return hints;
}

static bool refuse_shape(const Job *job, const Problem *problem, int operand, int64_t rows,
                         int64_t columns, Error *error)
{
    const Matrix *matrix = &job->input[operand].matrix;
    Text text = {0};
    text_add(&text, "%s is %" PRId64 " × %" PRId64 ", but ", matrix->path, matrix->rows,
             matrix->columns);
    if (!job->request.input[operand])
        text_add(&text, "--beta needs it to be");
    else if (operand == 0)
        text_add(&text, "-n and -m make it");
    else
        text_add(&text, "to go with %s, %s should be", job->request.input[0],
                 problem->kernel->operand[operand].meaning);
    error_set(error, STATUS_USAGE, "%s %" PRId64 " × %" PRId64, text_string(&text), rows, columns);
    text_free(&text);
    return false;
}

static bool check_square(const Input *input, const Operand *operand, Error *error)
{
    const Matrix *matrix = &input->matrix;
    return matrix->rows == matrix->columns ||
           fail(error, STATUS_USAGE,
                "%s is not square: it is %" PRId64 " × %" PRId64 ", and %s must be N × N%s",
                matrix->path, matrix->rows, matrix->columns, operand->meaning,
                input->table.delimiter
                    ? "\nif it has labels that are numbers, give --header yes or --row-names yes"
                    : "");
}

/* Compares the file's shape with the sizes that are known, and learns the others from it. */
static bool adopt_shape(const Job *job, Problem *problem, int operand, const Hints *hints,
                        Error *error)
{
    const Input *input = &job->input[operand];
    const Operand *it = &problem->kernel->operand[operand];
    const bool turned = it->structure == STRUCTURE_DIAGONAL && input->matrix.rows == 1;
    const int64_t rows = turned ? input->matrix.columns : input->matrix.rows,
                  columns = turned ? 1 : input->matrix.columns;
    const int64_t right_rows = hints->rows < 0 ? rows : hints->rows,
                  right_columns = hints->columns < 0 ? columns : hints->columns;
    if (rows != right_rows || columns != right_columns)
        return refuse_shape(job, problem, operand, right_rows, right_columns, error);
    *size_in(problem, file_rows(problem, operand)) = rows;
    if (file_columns(problem, operand) != SIZE_ONE)
        *size_in(problem, file_columns(problem, operand)) = columns;
    return !structure_is_triangle(it->structure) || check_square(input, it, error);
}

static bool open_operand(Job *job, Problem *problem, int operand, Error *error)
{
    const char *path = job->request.input[operand];
    const Hints hints = hints_for(job, problem, operand);
    return input_open(path, &hints, &job->access, &job->input[operand], error) &&
           adopt_shape(job, problem, operand, &hints, error) &&
           (!hints.is_triangular ||
            plink_check_factor(&job->input[operand], problem->upper, error));
}

/* Opens the output, as the operand that beta scales. */
static bool open_earlier_result(Job *job, Problem *problem, int operand, Error *error)
{
    const Matrix *earlier = &job->input[operand].matrix;
    const Hints hints = hints_for(job, problem, operand);
    if (!input_open(job->request.output, &hints, &job->access, &job->input[operand], error)) {
        Error cause = *error;
        return fail(error, cause.status, "%s\n--beta scales what the output already holds",
                    cause.message);
    }
    return adopt_shape(job, problem, operand, &hints, error) &&
           (earlier->element.kind != 'f' || earlier->element.bytes <= type_bytes(problem->type) ||
            job->request.type_given ||
            fail(error, STATUS_USAGE,
                 "--beta would round what %s holds to %s\ngive --type f64, or f32 to allow it",
                 earlier->path, type_name(problem->type)));
}

/* The first input decides the type: halves and floats are worked on in f32, and all else in f64. */
static bool open_inputs(Job *job, Problem *problem, Error *error)
{
    if (!open_operand(job, problem, 0, error))
        return false;
    const Element first = job->input[0].matrix.element;
    if (!job->request.type_given)
        problem->type = first.kind == 'f' && first.bytes <= 4 ? TYPE_F32 : TYPE_F64;
    for (int i = 1; i < MOST_OPERANDS && job->request.input[i]; i++)
        if (!open_operand(job, problem, i, error))
            return false;
    if (!kernel_has_m(problem->kernel))
        problem->m = problem->n;
    return true;
}

static bool open_result(Job *job, Problem *problem, Error *error)
{
    const int last = kernel_result(problem->kernel);
    return shape_check("the result", problem_size(problem, file_rows(problem, last)),
                       problem_size(problem, file_columns(problem, last)), error) &&
           (job->request.input[last] || !problem_reads(problem, last) ||
            open_earlier_result(job, problem, last, error));
}

/* The result takes the order of the operand that it replaces, so that one can stand for the other.
 * Right-hand sides are always copied into the result, so those are brought into rows. The kernel
 * reads the other operands in whichever order their files have. */
static void adopt_orders(const Job *job, Problem *problem)
{
    const Kernel *kernel = problem->kernel;
    const int last = kernel_result(kernel);
    const bool by_rows =
        kernel->result == STRUCTURE_GENERAL && !kernel->scales && !kernel->result_store;
    problem->column_major = !by_rows && job->input[last].matrix.column_major;
    for (int i = 0; i < last; i++)
        problem->in_other_order[i] = job->input[i].matrix.column_major != problem->column_major;
}

/* A decoder gives whichever type is asked of it. */
static void adopt_type(Job *job, const Problem *problem)
{
    for (Input *input = job->input; input < job->input + MOST_OPERANDS; input++) {
        if (input->matrix.coding == CODING_PLAIN)
            continue;
        input->matrix.element = element_of(problem->type);
        input->matrix.file.word_bytes = input->matrix.element.bytes;
    }
}

/* A .rel.bin without a list of samples is square, as raw binary is. */
static void fall_back_to_raw(Job *job)
{
    char *list = format_companion(job->request.output, ".id");
    job->format = FORMAT_RAW;
    if (access(list, F_OK) == 0)
        access_warn(&job->access,
                    "warning: %s is left from an earlier matrix, and will be read with this one, "
                    "which has no names\n"
                    "remove it, or give --names yes",
                    list);
    free(list);
}

static bool settle_format(Job *job, const Problem *problem, Error *error)
{
    const RunRequest *request = &job->request;
    if (job->format == FORMAT_REL_BINARY && !job->writes_names && !request->relationships &&
        job->input[kernel_result(problem->kernel)].format != FORMAT_REL_BINARY)
        fall_back_to_raw(job);
    if (!format_is_packed(job->format))
        return true;
    if (!structure_is_triangle(problem->kernel->result) || request->only_diagonal)
        return fail(
            error, STATUS_USAGE,
            "%s would hold a triangle, and this result is none\nend its name with .npy or .csv",
            request->output);
    return !problem->upper ||
           fail(error, STATUS_USAGE, "%s would hold the lower triangle, so --uplo cannot be upper",
                request->output);
}

static bool writes_vector(const Job *job, const Kernel *kernel)
{
    bool reads_vector = false;
    for (int i = 0; i < kernel_operands(kernel); i++)
        reads_vector = reads_vector || (job->input[i].is_vector &&
                                        kernel->operand[i].structure == STRUCTURE_GENERAL);
    return job->request.only_diagonal || (reads_vector && kernel->result == STRUCTURE_GENERAL);
}

static bool check_output(const Job *job, Error *error)
{
    const RunRequest *request = &job->request;
    for (int i = 0; i < MOST_OPERANDS; i++)
        if (request->input[i] && !output_check_apart(request->output, request->input[i], error))
            return false;
    return (job->format != FORMAT_UNKNOWN && job->format != FORMAT_BED) ||
           fail(error, STATUS_USAGE,
                "the name %s does not tell its format\nend it with .npy, .mtx, .csv or .tsv; "
                ".grm.bin, .rel or .rel.bin; or for raw binary .bin or .raw",
                request->output);
}

static bool find_folder(Job *job, Error *error)
{
    Output output;
    const bool ok = output_locate(job->request.output, &output, error);
    if (ok)
        job->folder = string_copy(job->request.scratch ? job->request.scratch : output.folder);
    output_close(&output);
    return ok;
}

bool job_open(const RunRequest *request, Problem *problem, Job *job, Error *error)
{
    *job = (Job){.request = *request,
                 .format = format_named(request->output),
                 .raw_by_columns = problem->column_major,
                 .access = {.direct = request->direct,
                            .throttle.bytes_per_second = request->io_rate,
                            .planned_rate = request->io_rate,
                            .progress = progress_on(stderr)}};
    for (int i = 0; i < MOST_OPERANDS; i++)
        job->input[i] = NO_INPUT;
    if (!check_output(job, error) || !find_folder(job, error) ||
        !open_inputs(job, problem, error) || !open_result(job, problem, error) ||
        !job_match_names(job, problem, error) || !settle_format(job, problem, error) ||
        (request->relationships && !relationships_prepare(job, problem, error)))
        return false;
    adopt_type(job, problem);
    adopt_orders(job, problem);
    job->writes_vector = writes_vector(job, problem->kernel);
    return true;
}

void job_close(Job *job)
{
    for (int i = 0; i < MOST_OPERANDS; i++)
        input_close(&job->input[i]);
    free(job->folder);
}
