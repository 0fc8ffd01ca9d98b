#include "problem/problem.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Problem problem_default(Kernel kernel)
{
    return (Problem){.kernel = kernel,
                     .alpha = 1,
                     .beta = 1,
                     .schedule = "auto",
                     .target = target_find("native"),
                     .threads = 1};
}

const char *kernel_name(Kernel kernel)
{
    return kernel == KERNEL_SYRK ? "syrk" : kernel == KERNEL_CHOLESKY ? "cholesky" : "solve";
}

const char *type_name(Type type)
{
    return type == TYPE_F64 ? "f64" : "f32";
}

int64_t type_bytes(Type type)
{
    return type == TYPE_F64 ? 8 : 4;
}

int64_t problem_joint_budget(const Problem *problem)
{
    return problem->budget * (problem->ranks ? problem->ranks : 1);
}

bool problem_is_unbounded(const Problem *problem)
{
    return problem->ranks && problem->budget == LARGEST_BUDGET;
}

const Tuning *problem_tuning(const Problem *problem)
{
    return problem->profile ? &problem->profile[problem->type] : &problem->target->tuning;
}

int64_t problem_lanes(const Problem *problem)
{
    return problem->target->vector_bytes ? problem->target->vector_bytes / type_bytes(problem->type)
                                         : 1;
}

int64_t problem_depth(const Problem *problem)
{
    return problem->alpha == 0 ? 0 : problem->m;
}

double problem_multiply_adds(const Problem *problem)
{
    double n = (double)problem->n;
    if (problem->kernel == KERNEL_CHOLESKY)
        return n * (n + 1) * (n + 2) / 6;
    return n * (n + 1) * (double)problem_depth(problem) / (problem->kernel == KERNEL_SYRK ? 2 : 1);
}

int64_t problem_longest_row(const Problem *problem)
{
    return problem->any_m ? LARGEST_M : problem->m > 0 ? problem->m : 1;
}

bool problem_reads_result(const Problem *problem)
{
    return problem->kernel == KERNEL_CHOLESKY || problem->beta != 0;
}

bool problem_result_by_columns(const Problem *problem)
{
    return problem->column_major != problem->upper;
}

bool problem_source_by_columns(const Problem *problem)
{
    if (problem->kernel == KERNEL_CHOLESKY)
        return problem_result_by_columns(problem);
    return problem->column_major != problem->transpose;
}

bool problem_has_overrides(const Problem *problem)
{
    const Overrides *overrides = &problem->overrides;
    return overrides->k || overrides->c || overrides->block || overrides->blocks;
}

bool problem_is_unforced(const Problem *problem)
{
    return strcmp(problem->schedule, "auto") == 0 && !problem_has_overrides(problem);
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
    text_add(text, "%s -n %" PRId64, kernel_name(problem->kernel), problem->n);
    if (problem->any_m)
        text_add(text, " -m any");
    else if (problem->kernel != KERNEL_CHOLESKY)
        text_add(text, " -m %" PRId64, problem->m);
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
    text_add(text, "%s", problem->freestanding ? " --freestanding" : "");
    describe_count(text, "--threads", problem->threads, 1);
    describe_count(text, "--ranks", problem->ranks, 0);
    text_add(text, "%s --target %s%s", problem->exact_order ? " --exact-order" : "",
             problem->target->name, problem->profile ? " --profile FILE" : "");
}
