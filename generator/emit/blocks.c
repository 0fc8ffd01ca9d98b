#include "emit/blocks.h"

#include "emit/lines.h"
#include "kernels/operands.h"

#include <stdlib.h>

bool view_is_by_columns(const Problem *problem, View view)
{
    return problem_by_columns(problem, view.operand) != view.transposed;
}

const char *view_shape_code(View view)
{
    static const char *const shapes[] = {"GENERAL", "LOWER", "UPPER", "SYMMETRIC"};
    return shapes[view.shape];
}

/* The caller frees the text. */
static char *source_code(const Problem *problem, View view)
{
    return string_format("(struct source){job->input[%d], %s, %s}", view.operand,
                         view_is_by_columns(problem, view) ? "true" : "false",
                         view_shape_code(view));
}

static void write_product(Text *text, const Bindings *bindings, const Problem *problem,
                          const Block *block)
{
    static const char *const starts[] = {"LOADED", "LOADED", "ZERO_ROWS", "ZERO_COLUMNS",
                                         "IDENTITY"};
    char *left = source_code(problem, block->left), *right = source_code(problem, block->right);
    if (block->shape == BLOCK_MIRRORED) {
        code_line(text, 1, "run_mirrored(job, %s, %s, rows, terms);", left, right);
    } else {
        text_line(text, 1, "job->left = %s;", left);
        text_line(text, 1, "job->right = %s;", right);
    }
    if (!problem->kernel->scales)
        text_line(text, 1, "job->alpha = %d;", block->subtracts ? -1 : 1);
    if (is_set(bindings, "overwrites"))
        text_line(text, 1, "job->start = %s;", starts[block->start]);
    free(left);
    free(right);
}

static void write_life(Text *text, const Bindings *bindings, const Step *step)
{
    static const char *const begin[] = {[BLOCK_TILE] = "begin_tile(job, rows, columns)",
                                        [BLOCK_TRIANGLE] = "begin_triangle(job, rows)",
                                        [BLOCK_TRAPEZOID] = "begin_trapezoid(job, rows, columns)",
                                        [BLOCK_CLIPPED] = "begin_clipped(job, rows)"};
    const Block *block = step->block;
    if (step->kind == STEP_BLOCK)
        text_line(text, 1, "%s;", begin[block->shape]);
    text_line(text, 1, "%s;",
              block_overwrites(block)
                  ? is_set(bindings, "ranks") ? "clear_block(job)" : "place_block(job, job->result)"
              : block->start == START_SCALED ? "load_for_terms(job, terms)"
                                             : "load_block(job, job->result, 1)");
    bool unrolled = step->kind == STEP_DESIGN && is_set(bindings, "unrolled");
    if (unrolled)
        text_line(text, 1, "if (!stream_in_registers(job, terms))");
    if (block->shape != BLOCK_CLIPPED)
        text_line(text, 1 + unrolled, "stream(job, terms);");
    if (block->finish != FINISH_NONE)
        text_line(text, 1, "%s_resident(job);",
                  is_set(bindings, "ranks")       ? "finish"
                  : block->finish == FINISH_SOLVE ? "solve"
                                                  : "factor");
    text_line(text, 1, "store_block(job);");
}

static void write_function(Text *text, const Bindings *bindings, const Problem *problem,
                           const Step *step)
{
    const Block *block = step->block;
    const bool has_terms = block->shape != BLOCK_DIAGONAL && block->shape != BLOCK_CLIPPED;
    if (step->kind == STEP_DESIGN)
        text_line(text, 0, "/* Updates the triangle block whose groups have been added. */");
    code_line(text, 0, "static void do_%s(struct job *job%s%s%s)", block->name,
              step->kind == STEP_BLOCK ? ", struct span rows" : "",
              block->shape == BLOCK_TILE || block->shape == BLOCK_TRAPEZOID
                  ? ", struct span columns"
                  : "",
              has_terms ? ", struct span terms" : "");
    text_line(text, 0, "{");
    if (is_set(bindings, "resumes"))
        text_line(text, 1, "if (skips_block(job))\n        return;");
    if (block->shape == BLOCK_DIAGONAL)
        text_line(text, 1, "find_zero(job, job->input[%d], rows);", block->left.operand);
    else
        write_product(text, bindings, problem, block);
    if (block->shape != BLOCK_DIAGONAL && block->shape != BLOCK_MIRRORED)
        write_life(text, bindings, step);
    if (is_set(bindings, "resumes"))
        text_line(text, 1, "end_block(job);");
    text_line(text, 0, "}\n");
}

static void bind_source(Bindings *bindings, const Problem *problem, View view, bool both_orders)
{
    bool by_columns = view_is_by_columns(problem, view);
    bind_flag(bindings, "sources_by_columns", by_columns || both_orders);
    bind_flag(bindings, "sources_by_rows", !by_columns || both_orders);
    bind_flag(bindings, "shaped", view.shape != VIEW_GENERAL);
}

static void bind_product_needs(Bindings *bindings, const Problem *problem, const Step *step)
{
    const Block *block = step->block;
    const bool solves = block->finish == FINISH_SOLVE,
               backward = solves && block->right.shape == VIEW_UPPER;
    bind_flag(bindings, "products", true);
    bind_source(bindings, problem, block->left, block->left.shape == VIEW_SYMMETRIC);
    bind_source(bindings, problem, block->right, false);
    bind_flag(bindings, "symmetric", block->left.shape == VIEW_SYMMETRIC);
    bind_flag(bindings, "tiles", block->shape == BLOCK_TILE || block->shape == BLOCK_CLIPPED);
    bind_flag(bindings, "trapezoids", block->shape == BLOCK_TRAPEZOID);
    bind_flag(bindings, "triangles", block->shape == BLOCK_TRIANGLE && step->kind == STEP_BLOCK);
    bind_flag(bindings, "clipped", block->shape == BLOCK_CLIPPED);
    bind_flag(bindings, "loads_blocks", !block_overwrites(block));
    bind_flag(bindings, "loads_scaled", block->start == START_SCALED);
    bind_flag(bindings, "overwrites", block_overwrites(block));
    bind_flag(bindings, "identity", block->start == START_IDENTITY);
    bind_flag(bindings, "finishes", block->finish != FINISH_NONE);
    bind_flag(bindings, "factors", block->finish == FINISH_FACTOR);
    bind_flag(bindings, "solves", solves);
    bind_flag(bindings, "divides", problem->exact_order || kernel_divisor(problem->kernel) >= 0);
    bind_flag(bindings, "forward", block->finish != FINISH_NONE && !backward);
    bind_flag(bindings, "backward", backward);
}

static void bind_needs(Bindings *bindings, const Problem *problem, const Step *step)
{
    const Block *block = step->block;
    bind_flag(bindings, "checks_diagonal", block->shape == BLOCK_DIAGONAL);
    bind_flag(bindings, "mirrored", block->shape == BLOCK_MIRRORED);
    if (block->shape == BLOCK_MIRRORED)
        bind_source(bindings, problem, block->left, false);
    else if (block->shape != BLOCK_DIAGONAL)
        bind_product_needs(bindings, problem, step);
}

/* The check of a diagonal comes first, and has no result. */
bool blocks_are_by_columns(const Plan *plan, const PlanUsage *usage)
{
    const Problem *problem = &plan->problem;
    const StepSet *blocks = &usage->blocks;
    bool transposed = blocks->count > 0 && blocks->at[blocks->count - 1]->block->result_transposed;
    return problem_by_columns(problem, kernel_result(problem->kernel)) != transposed;
}

void bind_blocks(Bindings *bindings, const Plan *plan, const PlanUsage *usage)
{
    Text functions = {0};
    for (size_t i = 0; i < usage->blocks.count; i++)
        bind_needs(bindings, &plan->problem, usage->blocks.at[i]);
    for (size_t i = 0; i < usage->blocks.count; i++)
        write_function(&functions, bindings, &plan->problem, usage->blocks.at[i]);
    bind_text(bindings, "block_functions", &functions);
}
