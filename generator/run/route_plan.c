/* Builds a route from the kernel's description. Each input is made a dense file of the kernel's
 * type, the kernel runs, and its result is inspected and brought to the output's format. */
#include "run/route.h"

#include "formats/npy.h"
#include "run/decode.h"
#include "run/export.h"
#include "run/statistics.h"
#include "run/structure.h"
#include "run/tiling.h"

#include <string.h>

typedef struct {
    Job *job;
    const Plan *plan;
    const Problem *problem;
    const Kernel *kernel;
    Route *route;
    Matrix *dense[MOST_OPERANDS]; /* each operand in the kernel's type, or null if it is not read */
} RouteBuilder;

static Matrix *add_step(const RouteBuilder *builder, RouteStep step)
{
    builder->route->step[builder->route->steps++] = step;
    return step.to;
}

/* Adds a step that judges the result by the operands. */
static void add_step_with_operands(const RouteBuilder *builder, RouteStep step)
{
    memcpy(step.operand, builder->dense, sizeof step.operand);
    add_step(builder, step);
}

/* Where only a triangle is written, the rest of the file is holes, apart from the disk blocks
 * along the diagonal. */
static Matrix *add_file(const RouteBuilder *builder, Matrix matrix, MatrixPart written)
{
    RouteFile *file = &builder->route->file[builder->route->files++];
    int64_t bytes = matrix_bytes(&matrix);
    int64_t edge = matrix.file.tiled ? matrix.file.width * matrix.element.bytes : 0;
    if (written != PART_ALL)
        bytes = min(bytes, bytes / 2 + matrix.rows * (edge + 2 * TG_DISK_BLOCK));
    *file = (RouteFile){matrix, written, bytes};
    return &file->matrix;
}

static Matrix scratch_like(const RouteBuilder *builder, const Matrix *like, Type type)
{
    Matrix matrix = {.path = builder->job->folder,
                     .scratch = true,
                     .rows = like->rows,
                     .columns = like->columns,
                     .element = element_of(type),
                     .column_major = like->column_major,
                     .access = &builder->job->access};
    matrix_make_dense(&matrix, 0);
    return matrix;
}

static Matrix *add_dense(const RouteBuilder *builder, const Matrix *like, Type type)
{
    return add_file(builder, scratch_like(builder, like, type), PART_ALL);
}

static Matrix *add_tiled(const RouteBuilder *builder, const Matrix *like, int operand,
                         int64_t sheet_width)
{
    Matrix matrix = scratch_like(builder, like, builder->problem->type);
    matrix_make_tiled(&matrix, sheet_width, problem_by_columns(builder->problem, operand));
    return add_file(builder, matrix, operand_part(builder->problem, operand));
}

static Matrix *add_output(const RouteBuilder *builder, const Matrix *like, MatrixPart written)
{
    Matrix matrix = scratch_like(builder, like, builder->problem->type);
    matrix.path = builder->job->request.output;
    matrix.scratch = false;
    matrix.file.offset = builder->job->format == FORMAT_NPY ? NPY_WRITTEN_BYTES : 0;
    return builder->route->output = add_file(builder, matrix, written);
}

static Matrix *add_import(const RouteBuilder *builder, int operand, Type type)
{
    const Input *input = &builder->job->input[operand];
    const MatrixPart part = operand_part(builder->problem, operand);
    Matrix *dense = add_dense(builder, &input->matrix, type);
    add_step(builder, (RouteStep){ROUTE_IMPORT, "reading text", .to = dense, .input = operand,
                                  .part = part});
    const bool is_triangular = builder->kernel->operand[operand].structure == STRUCTURE_TRIANGULAR;
    if (part != PART_LOWER &&
        (input->market.symmetric || (input->format == FORMAT_REL && !is_triangular)))
        add_step(builder, (RouteStep){ROUTE_COPY, "mirroring", dense, dense, .part = PART_LOWER,
                                      .mirror = true});
    return dense;
}

/* The pass for the statistics checks the input too. Text is kept in f64 until it is centred. */
static Matrix *add_standardised(const RouteBuilder *builder, int operand)
{
    Input *input = &builder->job->input[operand];
    Matrix *source =
        format_is_text(input->format) ? add_import(builder, operand, TYPE_F64) : &input->matrix;
    const bool of_rows = statistics_are_of_rows(builder->job, builder->problem);
    const Matrix shape = {.rows = of_rows ? source->rows : source->columns,
                          .columns = sizeof(Statistic) / sizeof(double)};
    Matrix *statistics = add_dense(builder, &shape, TYPE_F64),
           *it = &builder->route->standardised[operand];
    statistics->is_cached = true;
    *it = scratch_like(builder, source, builder->problem->type);
    it->path = source->path;
    it->scratch = source->scratch;
    it->source = source;
    it->statistics = statistics;
    it->by_lines = of_rows != source->column_major;
    add_step(builder,
             (RouteStep){ROUTE_STATISTICS, "taking statistics", it, statistics, .input = operand});
    return it;
}

/* A pass of its own finds a NaN before hours are spent. But it would slow a job that moves little
 * more than the input itself. */
static bool is_worth_checking_first(const RouteBuilder *builder, int operand)
{
    enum { PASSES_THAT_HIDE_ONE = 16 };
    return plan_moved(builder->plan) / PASSES_THAT_HIDE_ONE >
           problem_words(builder->problem, operand);
}

/* Gives the input as a dense matrix of the kernel's type. Converting checks it on the way. */
static Matrix *add_typed(const RouteBuilder *builder, int operand)
{
    Input *input = &builder->job->input[operand];
    const Type type = builder->problem->type;
    const MatrixPart part = operand_part(builder->problem, operand);
    Matrix *matrix = &input->matrix;
    const bool is_line = builder->kernel->operand[operand].structure == STRUCTURE_DIAGONAL;
    if (statistics_apply(builder->job, builder->problem, operand))
        return add_standardised(builder, operand);
    if (format_is_text(input->format))
        return add_import(builder, operand, type);
    if (!element_is(matrix->element, type) || (is_line && matrix_is_decoded(matrix)))
        return add_step(builder, (RouteStep){ROUTE_CONVERT, "converting", matrix,
                                             add_dense(builder, matrix, type), .input = operand,
                                             .part = part});
    if (is_worth_checking_first(builder, operand))
        add_step(builder, (RouteStep){ROUTE_CHECK_INPUT, "checking", matrix, .input = operand,
                                      .part = part});
    else
        builder->route->unchecked[operand] = matrix;
    return matrix;
}

static Matrix *add_input(const RouteBuilder *builder, int operand)
{
    const Operand *it = &builder->kernel->operand[operand];
    Matrix *dense = add_typed(builder, operand);
    if (structure_is_triangle(it->structure))
        add_step(builder,
                 (RouteStep){ROUTE_COMPARE_TRIANGLES, "comparing the triangles", dense,
                             .input = operand, .part = operand_part(builder->problem, operand)});
    if (it->is_divisor)
        add_step(builder,
                 (RouteStep){ROUTE_READ_DIVISOR, "reading the diagonal", dense, .input = operand});
    return dense;
}

/* Gives the file that the kernel reads an operand from, for any but the last. */
static Matrix *add_source(const RouteBuilder *builder, int operand)
{
    Matrix *dense = builder->dense[operand];
    /* Genotypes would grow thirty-two times. */
    if (!dense || matrix_stored(dense)->coding == CODING_GENOTYPES ||
        !tiling_pays(builder->plan, operand, &builder->job->access))
        return dense;
    Matrix *tiled = add_tiled(builder, dense, operand, builder->plan->blocking.panel);
    return add_step(builder, (RouteStep){ROUTE_COPY, "tiling", dense, .to = tiled});
}

/* A kernel that scales its last operand reads a word back only to add to what it has stored. So if
 * it stores each word just once, it reads only earlier values, which can stay in their own file. */
static bool needs_operand_in_result(const RouteBuilder *builder)
{
    const Kernel *kernel = builder->kernel;
    return !kernel->result_store && !(kernel->scales && plan_stores_once(builder->plan));
}

/* Whether the result is symmetric, and is written whole. */
static bool is_mirrored(const RouteBuilder *builder)
{
    const RunRequest *request = &builder->job->request;
    return builder->kernel->result == STRUCTURE_SYMMETRIC && !request->one_triangle &&
           !request->only_diagonal && !format_is_packed(builder->job->format);
}

/* Returns the step. The file that it writes is `result`, or a tiled one. With --direct a
 * triangle is always tiled, since each short piece of a dense file would need its blocks read. */
static RouteStep add_kernel(const RouteBuilder *builder, Matrix *result)
{
    const int last = kernel_result(builder->kernel);
    const MatrixPart part = result_part(builder->problem);
    const FileAccess *access = &builder->job->access;
    RouteStep step = {ROUTE_KERNEL, builder->kernel->doing, .to = result};
    for (int i = 0; i < last; i++)
        step.operand[i] = add_source(builder, i);
    if (part != PART_ALL && (access->direct || tiling_pays(builder->plan, last, access)))
        step.to = add_tiled(builder, result, last, tiling_result_sheet(builder->plan));
    if (builder->dense[last] && needs_operand_in_result(builder))
        add_step(builder,
                 (RouteStep){ROUTE_COPY, "copying", builder->dense[last], step.to, .part = part});
    else
        step.operand[last] = builder->dense[last];
    step.mirror = is_mirrored(builder) && step.to == result && !needs_operand_in_result(builder) &&
                  mirroring_blocks_pays(builder->plan);
    add_step(builder, step);
    return step;
}

static MatrixPart filled_part(const RouteBuilder *builder)
{
    return is_mirrored(builder) ? PART_ALL : result_part(builder->problem);
}

/* Whether the output's format needs the other order. */
static bool must_transpose(const RouteBuilder *builder, const Matrix *result)
{
    const Job *job = builder->job;
    bool by_columns =
        job->format == FORMAT_RAW ? job->raw_by_columns : job->format == FORMAT_MARKET;
    return job->format != FORMAT_NPY && !is_mirrored(builder) && result->column_major != by_columns;
}

/* A dense file for what is to be published. It is the output itself if that can be. */
static Matrix *add_publishable(const RouteBuilder *builder, Matrix shape, MatrixPart filled)
{
    if (format_is_exported(builder->job->format) || must_transpose(builder, &shape))
        return add_file(builder, scratch_like(builder, &shape, builder->problem->type), filled);
    return add_output(builder, &shape, filled);
}

static void add_publication(const RouteBuilder *builder, Matrix *result, MatrixPart filled)
{
    if (must_transpose(builder, result)) {
        Matrix shape = {.rows = result->rows,
                        .columns = result->columns,
                        .column_major = !result->column_major};
        result = add_step(builder, (RouteStep){ROUTE_COPY, "transposing", result,
                                               .to = add_publishable(builder, shape, PART_ALL)});
    }
    const Job *job = builder->job;
    if (!format_is_exported(job->format))
        return;
    add_step(builder,
             (RouteStep){ROUTE_EXPORT, format_is_text(job->format) ? "writing text" : "packing",
                         result, .to = add_output(builder, result, filled)});
    ((RouteFile *)builder->route->output)->bytes = export_bytes(job, result, filled);
}

static Matrix *add_result(const RouteBuilder *builder)
{
    const Problem *problem = builder->problem;
    const int last = kernel_result(builder->kernel);
    Matrix shape = {.rows = problem_size(problem, problem_stored_rows(problem, last)),
                    .columns = problem_size(problem, problem_stored_columns(problem, last)),
                    .column_major = problem->column_major};
    if (builder->job->request.only_diagonal)
        return add_file(builder, scratch_like(builder, &shape, problem->type),
                        filled_part(builder));
    return add_publishable(builder, shape, filled_part(builder));
}

/* The operands are kept for the inspection only if it compares the pivots with them. */
static void add_inspection(const RouteBuilder *builder, Matrix *written)
{
    RouteStep step = {ROUTE_INSPECT_RESULT, "inspecting the result", .from = written};
    const RunRequest *request = &builder->job->request;
    if (request->resumes && request->shift != 0 && builder->kernel->result == STRUCTURE_SYMMETRIC)
        step.diagonal = add_step(
            builder,
            (RouteStep){ROUTE_TAKE_DIAGONAL, "keeping the diagonal", written,
                        .to = add_dense(builder, &(Matrix){.rows = written->rows, .columns = 1},
                                        builder->problem->type)});
    if (builder->kernel->has_pivots)
        add_step_with_operands(builder, step);
    else
        add_step(builder, step);
}

/* Brings what the kernel wrote to the dense result, and checks that if the user asked. */
static void add_completion(const RouteBuilder *builder, const RouteStep *kernel, Matrix *result)
{
    Matrix *written = kernel->to;
    const bool mirror = is_mirrored(builder);
    if (written != result || mirror != kernel->mirror)
        add_step(builder,
                 (RouteStep){ROUTE_COPY, written == result ? "mirroring" : "untiling", written,
                             result, .part = result_part(builder->problem), .mirror = mirror});
    if (builder->job->request.check)
        add_step_with_operands(
            builder, (RouteStep){ROUTE_RESIDUAL, "checking the result", result, .mirror = mirror});
}

static Matrix *add_diagonal(const RouteBuilder *builder, Matrix *result)
{
    Matrix *column =
        add_publishable(builder, (Matrix){.rows = result->rows, .columns = 1}, PART_ALL);
    return add_step(builder,
                    (RouteStep){ROUTE_TAKE_DIAGONAL, "taking the diagonal", result, .to = column});
}

void route_plan(Job *job, const Plan *plan, Route *route)
{
    RouteBuilder builder = {job, plan, &plan->problem, plan->problem.kernel, .route = route};
    *route = (Route){0};
    for (int i = 0; i < MOST_OPERANDS; i++)
        builder.dense[i] = job_reads(job, i) ? add_input(&builder, i) : NULL;
    Matrix *result = add_result(&builder);
    const RouteStep kernel = add_kernel(&builder, result);
    add_inspection(&builder, kernel.to);
    add_completion(&builder, &kernel, result);
    if (job->request.only_diagonal)
        add_publication(&builder, add_diagonal(&builder, result), PART_ALL);
    else
        add_publication(&builder, result, filled_part(&builder));
}
