#include "kernels/operands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Problem problem_default(const Kernel *kernel)
{
    return (Problem){.kernel = kernel,
                     .alpha = 1,
                     .beta = 1,
                     .schedule = "auto",
                     .target = target_find("native"),
                     .threads = 1};
}

int64_t problem_size(const Problem *problem, Size size)
{
    return size == SIZE_N ? problem->n : size == SIZE_M ? problem->m : 1;
}

bool problem_leaves_open(const Problem *problem, Size size)
{
    return size == SIZE_N ? problem->any_n : size == SIZE_M && problem->any_m;
}

Size problem_stored_rows(const Problem *problem, int operand)
{
    const Operand *it = &problem->kernel->operand[operand];
    return it->transposable && problem->transpose ? it->columns : it->rows;
}

Size problem_stored_columns(const Problem *problem, int operand)
{
    const Operand *it = &problem->kernel->operand[operand];
    return it->transposable && problem->transpose ? it->rows : it->columns;
}

bool problem_transposes(const Problem *problem, int operand, bool as_result)
{
    const Operand *it = &problem->kernel->operand[operand];
    if (it->transposable)
        return problem->transpose;
    return (as_result ? problem->kernel->result : it->structure) == STRUCTURE_TRIANGULAR &&
           problem->upper;
}

bool problem_is_column_major(const Problem *problem, int operand)
{
    return problem->kernel->operand[operand].structure != STRUCTURE_DIAGONAL &&
           problem->column_major != problem->in_other_order[operand];
}

static bool is_triangle(const Operand *operand)
{
    return operand->structure == STRUCTURE_SYMMETRIC || operand->structure == STRUCTURE_TRIANGULAR;
}

bool problem_by_columns(const Problem *problem, int operand)
{
    const Operand *it = &problem->kernel->operand[operand];
    bool turned = is_triangle(it) ? problem->upper : it->transposable && problem->transpose;
    return problem_is_column_major(problem, operand) != turned;
}

Wide problem_words(const Problem *problem, int operand)
{
    const Operand *it = &problem->kernel->operand[operand];
    int64_t rows = problem_size(problem, it->rows);
    return is_triangle(it) ? triangle(rows) : (Wide)rows * problem_size(problem, it->columns);
}

bool problem_reads(const Problem *problem, int operand)
{
    return !problem->kernel->scales ||
           (operand == kernel_result(problem->kernel) ? problem->beta : problem->alpha) != 0;
}

int64_t problem_depth(const Problem *problem)
{
    const Kernel *kernel = problem->kernel;
    return kernel->scales && problem->alpha == 0 ? 0 : problem_size(problem, kernel->depth);
}

int64_t problem_longest_row(const Problem *problem)
{
    return problem->any_m ? LARGEST_M : max(problem_size(problem, problem->kernel->depth), 1);
}

double problem_multiply_adds(const Problem *problem)
{
    return problem_depth(problem) > 0 ? problem->kernel->multiply_adds(problem) : 0;
}

const char *problem_formula(const Problem *problem)
{
    return problem->transpose ? problem->kernel->transposed_formula : problem->kernel->formula;
}

static void describe_count(Text *text, const char *option, int64_t value, int64_t unstated)
{
    if (value != unstated)
        text_add(text, " %s %" PRId64, option, value);
}

static void describe_scalar(Text *text, const char *option, double value)
{
    char brief[32];
    snprintf(brief, sizeof brief, "%.15g", value);
    if (value != 1)
        text_add(text, " %s %.*g", option, strtod(brief, NULL) == value ? 15 : 17, value);
}

void problem_describe(const Problem *problem, Text *text)
{
    text_add(text, "%s -n %s%" PRId64, problem->kernel->name, problem->any_n ? "any --max-n " : "",
             problem->n);
    if (problem->any_m)
        text_add(text, " -m any");
    else if (kernel_has_m(problem->kernel))
        text_add(text, " -m %" PRId64, problem->m);
    if (problem->kernel->variant)
        text_add(text, " %s", problem->kernel->variant);
    if (!problem->in_cache && !problem_is_unbounded(problem))
        text_add(text, " -S %" PRId64, problem->budget);
    text_add(text, " --type %s", type_name(problem->type));
    describe_scalar(text, "--alpha", problem->alpha);
    describe_scalar(text, "--beta", problem->beta);
    text_add(text, "%s%s%s", problem->transpose ? " --transpose" : "",
             problem->column_major ? " --layout col" : "", problem->upper ? " --uplo upper" : "");
    if (strcmp(problem->schedule, "auto") != 0)
        text_add(text, " --schedule %s", problem->schedule);
    describe_count(text, "--k", problem->overrides.k, 0);
    describe_count(text, "--c", problem->overrides.c, 0);
    describe_count(text, "--block", problem->overrides.block, 0);
    text_add(text, "%s", problem->overrides.blocks ? " --blocks FILE" : "");
    describe_count(text, "--panel", problem->panel, 0);
    text_add(text, "%s%s%s", problem->freestanding ? " --freestanding" : "",
             problem->compact ? " --compact" : "", problem->batch ? " --batch" : "");
    describe_count(text, "--threads", problem->threads, 1);
    describe_count(text, "--ranks", problem->ranks, 0);
    text_add(text, "%s --target %s%s", problem->exact_order ? " --exact-order" : "",
             problem->target->name, problem->profile ? " --profile FILE" : "");
}
