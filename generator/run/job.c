#include "run/job.h"

#include "base/integer.h"
#include "run/output.h"
#include "run/structure.h"

bool job_reads(const Job *job, int operand)
{
    return job->input[operand].matrix.path != NULL;
}

/* A size that is not yet known is -1. */
static int64_t *size_in(Problem *problem, Size size)
{
    return size == SIZE_N ? &problem->n : &problem->m;
}

/* Weights are read as one column, and the kernel later sees them as one line. */
static Size file_rows(const Problem *problem, int operand)
{
    bool is_diagonal = problem->kernel->operand[operand].structure == STRUCTURE_DIAGONAL;
    return (is_diagonal ? problem_stored_columns : problem_stored_rows)(problem, operand);
}

static Size file_columns(const Problem *problem, int operand)
{
    bool is_diagonal = problem->kernel->operand[operand].structure == STRUCTURE_DIAGONAL;
    return is_diagonal ? SIZE_ONE : problem_stored_columns(problem, operand);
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
                   .column_major = job->raw_by_columns};
    hints.expectation = (Expectation){.square = square,
                                      .may_be_vector = operand > 0 && !square && !it->transposable,
                                      .rows = hints.rows};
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
           adopt_shape(job, problem, operand, &hints, error);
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

/* Sides 2i and 2i + 1 are the rows and the columns of input i. */
static Size side_size(const Problem *problem, int side)
{
    return (side % 2 ? file_columns : file_rows)(problem, side / 2);
}

/* Weights may lie in a row, though they are read as a column. */
static TableNames side_names(const Job *job, const Problem *problem, int side)
{
    const Table *table = &job->input[side / 2].table;
    bool turned = file_columns(problem, side / 2) == SIZE_ONE && table->rows == 1;
    return (TableNames){table, (side % 2 == 1) != turned};
}

/* Compares the names along any two sides that stand for the same size. */
static bool compare_names(Job *job, const Problem *problem, Error *error)
{
    Text notes = {0};
    bool ok = true;
    for (int side = 1; side < 2 * MOST_OPERANDS && job->request.input[side / 2]; side++)
        for (int earlier = 0; earlier < side && ok; earlier++)
            if (side_size(problem, earlier) == side_size(problem, side))
                ok = table_compare_names(side_names(job, problem, earlier),
                                         side_names(job, problem, side), &notes, error);
    access_warn(&job->access, "%s", text_string(&notes));
    text_free(&notes);
    return ok;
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
    return compare_names(job, problem, error);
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
    return job->format != FORMAT_UNKNOWN ||
           fail(error, STATUS_USAGE,
                "the name %s does not tell its format\nend it with .npy, .mtx, .csv or .tsv, "
                "or for raw binary .bin or .raw",
                request->output);
}

bool job_open(const RunRequest *request, Problem *problem, Job *job, Error *error)
{
    *job = (Job){.request = *request,
                 .format = format_named(request->output),
                 .raw_by_columns = problem->column_major,
                 .access = {.direct = request->direct,
                            .throttle.bytes_per_second = request->io_rate,
                            .progress = progress_on(stderr)}};
    for (int i = 0; i < MOST_OPERANDS; i++)
        job->input[i] = NO_INPUT;
    if (!check_output(job, error) || !open_inputs(job, problem, error) ||
        !open_result(job, problem, error))
        return false;
    adopt_orders(job, problem);
    job->writes_vector = writes_vector(job, problem->kernel);
    return true;
}

void job_close(Job *job)
{
    for (int i = 0; i < MOST_OPERANDS; i++)
        input_close(&job->input[i]);
}
