#include "emit/bindings.h"

#include "base/memory.h"
#include "emit/blocks.h"
#include "emit/direct.h"
#include "emit/functions.h"
#include "emit/micro_kernels.h"
#include "emit/names.h"
#include "emit/registers.h"
#include "emit/schedule.h"
#include "emit/stack.h"
#include "emit/tables.h"
#include "emit/task.h"
#include "kernels/operands.h"
#include "plan/describe.h"
#include "plan/ranks/count.h"

#include <stdlib.h>
#include <string.h>

static void bind_type(Bindings *bindings, const Problem *problem)
{
    bool f64 = problem->type == TYPE_F64;
    bind_integer(bindings, "word_bytes", type_bytes(problem->type));
    bind_integer(bindings, "fraction_bits", f64 ? 52 : 23);
    bind_integer(bindings, "max_exponent", f64 ? 2047 : 255);
    bind_format(bindings, "bits_type", f64 ? "uint64_t" : "__UINT32_TYPE__");
    bind_format(bindings, "signed_bits", f64 ? "int64_t" : "int32_t");
    bind_format(bindings, "scalar_suffix", f64 ? "sd" : "ss");
    bind_format(bindings, "sqrt", f64 ? "__builtin_sqrt" : "__builtin_sqrtf");
}

static void bind_problem(Bindings *bindings, const Problem *problem)
{
    bind_type(bindings, problem);
    bind_flag(bindings, "rewritten", problem->rewritten);
    bind_flag(bindings, "exact", problem->exact_order);
    bind_format(bindings, "unfused", "%s", problem->exact_order ? "UNFUSED" : "");
    bind_format(bindings, "divisor", "%s", problem->exact_order ? "DIVISOR" : "");
    bind_flag(bindings, "compact", problem->compact);
    bind_integer(bindings, "thread_count", problem->threads);
    bind_integer(bindings, "inputs", kernel_operands(problem->kernel));
}

/* A rewritten file has no header for intrinsics, and leaves the fusing to the compiler. */
static void bind_intrinsic(Bindings *bindings, const Problem *problem, const char *key,
                           const char *const *by_type, const char *plain)
{
    bind_format(bindings, key, "%s", problem->rewritten ? plain : by_type[problem->type]);
}

static void bind_target(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    const Target *target = problem->target, *vectors = problem_vectors(problem, blocking->lanes);
    Text features = {0}, supports = {0};
    for (size_t i = 0; i < COUNT_OF(target->features) && target->features[i]; i++) {
        text_add(&features, "%s%s", i ? "," : "", target->features[i]);
        text_add(&supports, "%s__builtin_cpu_supports(\"%s\")", i ? " && " : "",
                 target->features[i]);
    }
    if (features.length > 0) {
        bind_text(bindings, "features", &features);
    }
    text_add(&supports, "%s", supports.length ? "" : "true");
    bind_text(bindings, "cpu_supports", &supports);
    if (target->architecture)
        bind_format(bindings, "architecture", "%s", target->architecture);
    bind_format(bindings, "target", "%s", target->name);
    bind_flag(bindings, "avx", target->fused_suffix[problem->type] != NULL);
    bind_flag(bindings, "vectors", blocking->lanes > 1);
    const char *fused = problem->type == TYPE_F64 ? "__builtin_fma" : "__builtin_fmaf";
    if (target->header && !problem->exact_order)
        bind_format(bindings, "scalar_fused", "%s", fused);
    if (blocking->lanes == 1 && is_set(bindings, "scalar_fused")) {
        bind_format(bindings, "fused_add", "%s(a, b, c)", fused);
        bind_format(bindings, "fused_subtract", "%s(-a, b, c)", fused);
    }
    if (blocking->lanes > 1 && target->header && !problem->exact_order) {
        bind_intrinsic(bindings, problem, "fused_add", vectors->fused_add, "c + a * b");
        bind_intrinsic(bindings, problem, "fused_subtract", vectors->fused_subtract, "c - a * b");
        bind_format(bindings, "intrinsics", "%s", target->header);
    }
}

static void bind_packing(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    bind_flag(bindings, "packed", true);
    bind_integer(bindings, "sliver", blocking->sliver);
    bind_integer(bindings, "lines", blocking->lines);
    bind_integer(bindings, "across", blocking->across);
    const TaskShape task = task_shape(problem, blocking);
    bind_flag(bindings, "along_lines", task.along_lines);
    bind_integer(bindings, "task_lines", task.lines);
    bind_integer(bindings, "task_rows", task.rows);
    bind_integer(bindings, "packed_parts",
                 blocking->form == PANEL_PAIRED || blocking->form == PANEL_WEIGHTED ? 2 : 1);
    bind_flag(bindings, "buffered", blocking->buffered > 0);
    bind_integer(bindings, "parts", PANEL_PARTS);
    bind_micro_kernels(bindings, problem, blocking);
    bind_transposition(bindings, blocking);
}

/* A rank holds only its own copies of a panel. */
static void bind_method(Bindings *bindings, const Plan *plan)
{
    const Problem *problem = &plan->problem;
    const Blocking *blocking = &plan->blocking;
    const PanelForm form = blocking->form;
    bind_flag(bindings, "weighted", form == PANEL_WEIGHTED);
    bind_flag(bindings, "paired", form == PANEL_PAIRED);
    bind_integer(bindings, "weights", kernel_weights(problem->kernel));
    bind_integer(bindings, "read_parts", form == PANEL_PAIRED || form == PANEL_MIRRORED ? 2 : 1);
    bind_integer(bindings, "copies", plan->distribution ? 2 : blocking->copies);
    bind_integer(bindings, "most_groups",
                 plan->distribution ? max(plan->distribution->most_groups, 1)
                                    : stack_most_groups(plan));
    bind_format(bindings, "work_per_word", "%s",
                plan->distribution     ? "LAYERS * "
                : form == PANEL_PAIRED ? "2 * "
                                       : "");
    bind_flag(bindings, "one_group",
              !is_set(bindings, "tiles") && !is_set(bindings, "trapezoids") &&
                  !is_set(bindings, "designs") && !plan->distribution);
    bind_flag(bindings, "views", blocking->method == METHOD_PACKED || is_set(bindings, "unrolled"));
    bind_flag(bindings, "columns", blocking->method == METHOD_COLUMNS);
    if (blocking->method == METHOD_PACKED)
        bind_packing(bindings, problem, blocking);
}

static void bind_blocking(Bindings *bindings, const Plan *plan)
{
    bind_integer(bindings, "piece", plan->blocking.piece);
    bind_integer(bindings, "column_tasks", min(plan->problem.threads, plan->problem.m));
    if (is_set(bindings, "products"))
        bind_method(bindings, plan);
}

/* GCC is slow to read the header of intrinsics. Assembly also spares the packed method its poor
 * choices when registers are short. The direct method needs a builtin, whose operands it can fold.
 */
static void bind_fusing(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    if (!is_set(bindings, "intrinsics"))
        return;
    const bool is_direct = blocking->method == METHOD_DIRECT;
    const char *word = is_direct
                           ? problem_vectors(problem, blocking->lanes)->fused_builtin[problem->type]
                           : problem->target->fused_suffix[problem->type];
    if (word)
        bind_format(bindings, is_direct ? "fused_builtin" : "fused_suffix", "%s", word);
    bind_flag(bindings, "gcc_needs_intrinsics", !word);
}

void bind_summary(Bindings *bindings, const Plan *plan)
{
    Text description = {0}, summary = {0};
    plan_describe(plan, &description);
    for (const char *line = text_string(&description); *line; line += strcspn(line, "\n") + 1) {
        int length = (int)strcspn(line, "\n");
        text_add(&summary, " *%s%.*s\n", length ? " " : "", length, line);
    }
    text_free(&description);
    bind_text(bindings, "summary", &summary);
}

/* Within these limits, even a block's words times its columns fit 32 bits. */
static bool has_narrow_indices(const Plan *plan)
{
    enum { LARGEST = 1 << 20 };
    const Problem *problem = &plan->problem;
    return problem->compact && plan->blocking.method == METHOD_COLUMNS &&
           problem_is_unforced(problem) && !problem->any_m &&
           max(max(problem->n, problem->m), plan->cost.peak) < LARGEST;
}

static void bind_engine(Bindings *bindings, const Plan *plan, const PlanUsage *usage,
                        const char *prefix)
{
    bind_flag(bindings, "narrow", has_narrow_indices(plan));
    bind_designs(bindings, plan);
    bind_unrolled_blocks(bindings, plan);
    bind_blocks(bindings, plan, usage);
    bind_blocking(bindings, plan);
    if (plan->distribution)
        bind_distribution(bindings, plan);
    bind_schedule(bindings, plan, usage, prefix);
}

void bind_plan(Bindings *bindings, const Plan *plan, const char *name)
{
    const Blocking *blocking = &plan->blocking;
    const bool is_direct = blocking->method == METHOD_DIRECT;
    PlanUsage usage = usage_of(plan);
    char *prefix = name_in_capitals(name);
    const bool by_columns = blocks_are_by_columns(plan, &usage);
    bind_flag(bindings, "empty", usage.blocks.count == 0);
    bind_flag(bindings, "result_by_columns", by_columns);
    bind_format(bindings, "line_name", by_columns ? "column" : "row");
    bind_flag(bindings, "threads", is_direct ? blocking->direct.shared : plan->problem.threads > 1);
    bind_integer(bindings, "lanes", blocking->lanes);
    bind_integer(bindings, "panel", blocking->panel);
    bind_problem(bindings, &plan->problem);
    bind_target(bindings, &plan->problem, blocking);
    bind_summary(bindings, plan);
    (is_direct ? bind_direct : bind_engine)(bindings, plan, &usage, prefix);
    bind_fusing(bindings, &plan->problem, blocking);
    bind_function_bodies(bindings, plan, &usage, prefix);
    free(prefix);
    usage_free(&usage);
}
