#include "run/route.h"

#include "formats/npy.h"
#include "run/export.h"
#include "run/tiling.h"

typedef struct {
    Job *job;
    const Plan *plan;
    const Problem *problem;
    const char *folder;
    Route *route;
} Router;

static Matrix *add_step(const Router *router, Step step)
{
    router->route->step[router->route->steps++] = step;
    return step.to;
}

/* Where only a triangle is written, the rest of the file is holes, but for the blocks at its edge.
 */
static Matrix *add_stop(const Router *router, Matrix matrix, Part written)
{
    Stop *stop = &router->route->stop[router->route->stops++];
    int64_t bytes = matrix_bytes(&matrix);
    int64_t edge = matrix.file.tiled ? matrix.file.width * matrix.element.bytes : 0;
    *stop = (Stop){matrix, written == PART_ALL
                               ? bytes
                               : min(bytes, bytes / 2 + matrix.rows * (edge + 2 * TG_DISK_BLOCK))};
    return &stop->matrix;
}

static Matrix scratch_like(const Router *router, const Matrix *like, Type type)
{
    Matrix matrix = {.path = router->folder,
                     .scratch = true,
                     .rows = like->rows,
                     .columns = like->columns,
                     .element = element_of(type),
                     .column_major = like->column_major,
                     .access = &router->job->access};
    matrix_make_dense(&matrix, 0);
    return matrix;
}

static Matrix *add_dense(const Router *router, const Matrix *like, Type type)
{
    return add_stop(router, scratch_like(router, like, type), PART_ALL);
}

static Matrix *add_tiled(const Router *router, const Matrix *like, int64_t panel, bool across_lines,
                         Part written)
{
    Matrix matrix = scratch_like(router, like, router->problem->type);
    matrix_make_tiled(&matrix, panel, across_lines);
    return add_stop(router, matrix, written);
}

static Matrix *add_import(const Router *router, const Input *input, Demand demand)
{
    Matrix *dense =
        add_step(router, (Step){STEP_IMPORT, "reading text", .input = input, .demand = demand,
                                .to = add_dense(router, &input->matrix, demand.type)});
    if (input->market.symmetric && demand.part != PART_LOWER)
        add_step(router, (Step){STEP_DELIVER, "mirroring", .from = dense, .to = dense,
                                .demand.part = PART_LOWER, .mirror = true});
    return dense;
}

/* Gives the input as a dense matrix of the kernel's type. Converting checks it on the way. */
static Matrix *add_input(const Router *router, Input *input, Part part, bool check)
{
    Demand demand = {part, router->problem->type};
    Matrix *matrix = &input->matrix;
    if (format_is_text(input->format))
        return add_import(router, input, demand);
    if (!element_is(matrix->element, demand.type))
        return add_step(router, (Step){STEP_CONVERT, "converting", .from = matrix, .demand = demand,
                                       .to = add_dense(router, matrix, demand.type)});
    if (check)
        add_step(router, (Step){STEP_CHECK, "checking", .from = matrix, .demand = demand});
    else
        router->route->unchecked = matrix;
    return matrix;
}

/* A pass of its own finds a NaN before hours are spent, but is too dear for a job that reads its
 * input only a few times. */
static Matrix *add_first_input(const Router *router, Part part)
{
    enum { CHEAP = 16 };
    const Matrix *matrix = &router->job->input.matrix;
    int64_t words = part == PART_ALL ? matrix->rows * matrix->columns : triangle(matrix->rows);
    return add_input(router, &router->job->input, part, plan_moved(router->plan) / CHEAP > words);
}

static Matrix *add_centered(const Router *router)
{
    Input *input = &router->job->input;
    Matrix *exact = format_is_text(input->format)
                        ? add_import(router, input, (Demand){PART_ALL, TYPE_F64})
                        : &input->matrix;
    return add_step(router, (Step){STEP_CENTER, "centering", .from = exact,
                                   .to = add_dense(router, exact, router->problem->type)});
}

/* Whether the output's format needs the other order. */
static bool must_transpose(const Job *job, const Matrix *result, bool symmetric)
{
    bool by_columns =
        job->format == FORMAT_RAW ? job->raw_by_columns : job->format == FORMAT_MARKET;
    return job->format != FORMAT_NPY && !symmetric && result->column_major != by_columns;
}

static Matrix *add_output(const Router *router, const Matrix *like, Part written)
{
    Matrix matrix = scratch_like(router, like, router->problem->type);
    matrix.path = router->job->request.output;
    matrix.scratch = false;
    matrix.file.offset = router->job->format == FORMAT_NPY ? NPY_WRITTEN_BYTES : 0;
    return router->route->output = add_stop(router, matrix, written);
}

/* The dense result, which is the output itself if that can be. */
static Matrix *add_result(const Router *router, Matrix shape, Part filled, bool symmetric)
{
    const Job *job = router->job;
    if (format_is_text(job->format) || must_transpose(job, &shape, symmetric))
        return add_stop(router, scratch_like(router, &shape, router->problem->type), filled);
    return add_output(router, &shape, filled);
}

static void add_publication(const Router *router, Matrix *result, Part filled, bool symmetric)
{
    bool text = format_is_text(router->job->format);
    if (must_transpose(router->job, result, symmetric)) {
        Matrix shape = {.rows = result->rows,
                        .columns = result->columns,
                        .column_major = !result->column_major};
        result =
            add_step(router, (Step){STEP_COPY, "transposing", .from = result,
                                    .to = text ? add_dense(router, &shape, router->problem->type)
                                               : add_output(router, &shape, PART_ALL)});
    }
    if (!text)
        return;
    add_step(router, (Step){STEP_EXPORT, "writing text", .from = result,
                            .to = add_output(router, result, filled)});
    ((Stop *)router->route->output)->bytes = export_bytes(result, filled);
}

static void add_residual(const Router *router, Step inputs, Matrix *result, bool mirror)
{
    if (router->job->request.check)
        add_step(router, (Step){STEP_RESIDUAL, "checking the result", inputs.from, inputs.beside,
                                result, .mirror = mirror});
}

/* `dense` is the kernel's input before any tiling.
 *
 * A direct result is tiled too: in a dense file, each short piece would need its blocks read. */
static void add_triangle_kernel(const Router *router, Step kernel, Matrix *dense, bool tile_result,
                                bool mirror)
{
    const Problem *problem = router->problem;
    Part triangle = job_triangle(problem), filled = mirror ? PART_ALL : triangle;
    Matrix shape = {
        .rows = problem->n, .columns = problem->n, .column_major = problem->column_major};
    Matrix *result = add_result(router, shape, filled, mirror);
    kernel.to = tile_result || router->job->access.direct
                    ? add_tiled(router, result, tiling_result_sheet(router->plan),
                                problem_result_by_columns(problem), triangle)
                    : result;
    add_step(router, kernel);
    add_step(router, (Step){STEP_REVIEW, "finishing the diagonal", .from = kernel.to,
                            .beside = problem->kernel == KERNEL_CHOLESKY ? dense : NULL});
    if (kernel.to != result || mirror)
        add_step(router, (Step){STEP_DELIVER, kernel.to == result ? "mirroring" : "untiling",
                                .from = kernel.to, .to = result, .demand.part = triangle,
                                .mirror = mirror});
    add_residual(router, (Step){.from = dense, .beside = kernel.beside}, result, mirror);
    add_publication(router, result, filled, mirror);
}

static Matrix *add_comparison(const Router *router, const Input *input, Matrix *matrix,
                              bool symmetric)
{
    add_step(router, (Step){STEP_COMPARE, "comparing the triangles", .from = matrix, .input = input,
                            .demand.part = job_triangle(router->problem), .mirror = symmetric});
    return matrix;
}

static void route_syrk(const Router *router)
{
    Job *job = router->job;
    Step kernel = {STEP_KERNEL, "multiplying",
                   .from = job->request.center ? add_centered(router)
                                               : add_first_input(router, PART_ALL)};
    if (router->problem->beta != 0)
        kernel.beside = add_comparison(
            router, &job->second,
            add_input(router, &job->second, job_triangle(router->problem), true), true);
    Matrix *dense = kernel.from;
    if (tiling_pays(router->plan, &job->access))
        kernel.from = add_step(
            router, (Step){STEP_COPY, "tiling", .from = kernel.from,
                           .to = add_tiled(router, kernel.from, router->plan->layout.panel,
                                           problem_source_by_columns(router->problem), PART_ALL)});
    add_triangle_kernel(router, kernel, dense, false, !job->request.one_triangle);
}

static Matrix *add_triangular_input(const Router *router, bool symmetric)
{
    return add_comparison(router, &router->job->input,
                          add_first_input(router, job_triangle(router->problem)), symmetric);
}

static void route_cholesky(const Router *router)
{
    Matrix *input = add_triangular_input(router, true);
    add_triangle_kernel(router, (Step){STEP_KERNEL, "factoring", .from = input}, input,
                        tiling_pays(router->plan, &router->job->access), false);
}

/* The right-hand sides are copied to the result, by rows, and solved there. */
static void route_solve(const Router *router)
{
    Matrix *factor = add_triangular_input(router, false);
    Matrix *sides = add_input(router, &router->job->second, PART_ALL, true);
    Matrix *result = add_result(router, (Matrix){.rows = sides->rows, .columns = sides->columns},
                                PART_ALL, false);
    add_step(router, (Step){STEP_COPY, "copying", .from = sides, .to = result});
    add_step(router, (Step){STEP_KERNEL, "solving", .from = factor, .to = result});
    add_step(router, (Step){STEP_REVIEW, "checking the solution", .from = result});
    add_residual(router, (Step){.from = factor, .beside = sides}, result, false);
    add_publication(router, result, PART_ALL, false);
}

void route_plan(Job *job, const Plan *plan, const char *folder, Route *route)
{
    static void (*const by_kernel[])(const Router *) = {[KERNEL_SYRK] = route_syrk,
                                                        [KERNEL_CHOLESKY] = route_cholesky,
                                                        [KERNEL_SOLVE] = route_solve};
    *route = (Route){0};
    by_kernel[plan->problem.kernel](&(Router){job, plan, &plan->problem, folder, route});
}

static bool uses(const Step *step, const Matrix *matrix)
{
    return step->from == matrix || step->beside == matrix || step->to == matrix;
}

bool route_uses_after(const Route *route, const Step *step, const Matrix *matrix)
{
    while (++step < route->step + route->steps)
        if (uses(step, matrix))
            return true;
    return false;
}

Space route_space(const Route *route)
{
    Space space = {0};
    bool made[MOST_STEPS] = {false};
    for (const Step *step = route->step; step < route->step + route->steps; step++) {
        int64_t scratch = 0;
        for (size_t i = 0; i < route->stops; i++) {
            const Matrix *matrix = &route->stop[i].matrix;
            made[i] = made[i] || step->to == matrix;
            if (made[i] && !matrix->scratch)
                space.output = route->stop[i].bytes;
            else if (made[i] && (uses(step, matrix) || route_uses_after(route, step, matrix)))
                scratch += route->stop[i].bytes;
        }
        space.scratch = max(space.scratch, scratch);
        space.both = max(space.both, scratch + space.output);
    }
    return space;
}
