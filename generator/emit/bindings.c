#include "emit/bindings.h"

#include "base/memory.h"
#include "emit/dots.h"
#include "emit/frames.h"
#include "emit/kernels.h"
#include "emit/loops.h"
#include "emit/registers.h"
#include "emit/tables.h"
#include "plan/describe.h"

#include <stdlib.h>
#include <string.h>

static void bind_type(Bindings *bindings, const Problem *problem)
{
    bool f64 = problem->type == TYPE_F64;
    bind_integer(bindings, "word_bytes", type_bytes(problem->type));
    bind_integer(bindings, "fraction_bits", f64 ? 52 : 23);
    bind_integer(bindings, "max_exponent", f64 ? 2047 : 255);
    bind_format(bindings, "bits_type", f64 ? "uint64_t" : "__UINT32_TYPE__");
    bind_format(bindings, "scalar_suffix", f64 ? "sd" : "ss");
    bind_format(bindings, "sqrt", f64 ? "__builtin_sqrt" : "__builtin_sqrtf");
}

static void bind_problem(Bindings *bindings, const Problem *problem)
{
    bind_type(bindings, problem);
    bind_flag(bindings, "empty", problem->n == 0);
    bind_flag(bindings, "inlaid", problem->rewritten);
    bind_flag(bindings, "exact", problem->exact_order);
    bind_format(bindings, "unfused", "%s", problem->exact_order ? "UNFUSED" : "");
    bind_format(bindings, "divisor", "%s", problem->exact_order ? "DIVISOR" : "");
    bind_flag(bindings, "whole_vectors",
              !problem->any_m && problem->m % problem_lanes(problem) == 0);
    bind_flag(bindings, "source_by_columns", problem_source_by_columns(problem));
    bind_flag(bindings, "result_by_columns", problem_result_by_columns(problem));
    if (problem->threads > 1)
        bind_integer(bindings, "threads", problem->threads);
}

/* An inlay has no header for intrinsics, and leaves the fusing to the compiler. */
static void bind_intrinsic(Bindings *bindings, const Problem *problem, const char *key,
                           const char *const *by_type, const char *plain)
{
    bind_format(bindings, key, "%s", problem->rewritten ? plain : by_type[problem->type]);
}

static void bind_target(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    const Target *target = problem->target;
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
    if (blocking->lanes > 1 && target->header && !problem->exact_order) {
        bind_intrinsic(bindings, problem, "fused_add", target->fused_add, "c + a * b");
        bind_intrinsic(bindings, problem, "fused_subtract", target->fused_subtract, "c - a * b");
        bind_format(bindings, "intrinsics", "%s", target->header);
    }
}

/* Wider vectors overtake quads sooner. Unrolled beyond 32 rows, the code outgrows the processor's
 * cache of decoded instructions. */
static bool bind_direct_quads(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    enum { MOST_UNROLLED_ROWS = 32, MOST_ROWS = 160, MOST_ROWS_IF_NARROWER = 64 };
    if (!problem->target->quad_subtract[problem->type] ||
        problem->n > (blocking->lanes > 4 ? MOST_ROWS_IF_NARROWER : MOST_ROWS))
        return false;
    bind_integer(bindings, "direct_side", 4);
    bind_flag(bindings, "direct_unrolled", problem->n <= MOST_UNROLLED_ROWS);
    bind_intrinsic(bindings, problem, "quad_subtract", problem->target->quad_subtract, "c - a * b");
    return true;
}

/* Quads are faster on fewer rows, and a job on more. An inlay has no intrinsics. */
static bool bind_direct_masked(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    enum { LEAST_ROWS = 21, MOST_ROWS = 256 };
    const Target *target = problem->target;
    if (!target->mask[problem->type] || problem->rewritten || problem->n < LEAST_ROWS ||
        problem->n > MOST_ROWS)
        return false;
    bind_integer(bindings, "direct_side", blocking->lanes);
    bind_format(bindings, "mask", "%s", target->mask[problem->type]);
    bind_format(bindings, "masked_load", "%s", target->masked_load[problem->type]);
    bind_format(bindings, "masked_store", "%s", target->masked_store[problem->type]);
    bind_format(bindings, "vector_sqrt", "%s", target->vector_sqrt[problem->type]);
    return true;
}

static void bind_direct(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    int64_t n = problem->n;
    if (problem->kernel != KERNEL_CHOLESKY || !problem->in_cache || problem->exact_order ||
        n == 0 || problem->freestanding || blocking->whole < n || blocking->panel < n ||
        blocking->lanes < 4 || !problem_is_unforced(problem))
        return;
    bind_flag(bindings, "direct",
              bind_direct_masked(bindings, problem, blocking) ||
                  bind_direct_quads(bindings, problem, blocking));
    bind_format(bindings, "scalar_fused",
                problem->type == TYPE_F64 ? "__builtin_fma" : "__builtin_fmaf");
}

static void bind_packing(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    bind_flag(bindings, "packed", true);
    bind_integer(bindings, "sliver", blocking->sliver);
    bind_integer(bindings, "lines", blocking->lines);
    bind_integer(bindings, "across", blocking->across);
    bind_integer(bindings, "task_rows", frames_task_rows(problem, blocking));
    bind_micro_kernels(bindings, problem, blocking);
    bind_transposition(bindings, blocking);
    bind_direct(bindings, problem, blocking);
}

static void bind_layout(Bindings *bindings, const Problem *problem, const Blocking *blocking)
{
    bind_integer(bindings, "lanes", blocking->lanes);
    bind_integer(bindings, "tile", blocking->tile);
    bind_integer(bindings, "panel", blocking->panel);
    if (blocking->method == METHOD_PACKED)
        bind_packing(bindings, problem, blocking);
    else if (blocking->method == METHOD_DOTS)
        bind_dots(bindings, problem);
    else
        bind_flag(bindings, "columns", true);
}

/* Assembly spares GCC the header of intrinsics, and its poor choices when registers are short.
 * Where they are not, small kernels are faster without. */
static void bind_assembly(Bindings *bindings, const Problem *problem)
{
    const char *suffix = problem->target->fused_suffix[problem->type];
    bool direct = is_bound(bindings, "direct"), small = direct || is_bound(bindings, "dots");
    bool assembly =
        suffix && is_bound(bindings, "intrinsics") && !(small && problem->target->registers > 16);
    if (assembly)
        bind_format(bindings, "fused_suffix", "%s", suffix);
    bind_flag(bindings, "gcc_needs_intrinsics", direct || !assembly);
}

static void bind_summary(Bindings *bindings, const Plan *plan)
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

static bool bind_nests(Bindings *bindings, const Plan *plan, Error *error)
{
    Uses strip = uses_of_strip(plan), stage = uses_of_stage(plan);
    bool ok = bind_nest(bindings, "strip_nest", &strip, error) &&
              bind_nest(bindings, "stage_nest", &stage, error);
    bind_flag(bindings, "strips", strip.count > 0);
    uses_free(&strip);
    uses_free(&stage);
    return ok;
}

static void bind_either(Bindings *bindings, const char *key, const char *one, const char *other)
{
    bind_flag(bindings, key, is_bound(bindings, one) || is_bound(bindings, other));
}

bool bind_plan(Bindings *bindings, const Plan *plan, Error *error)
{
    bind_problem(bindings, &plan->problem);
    bind_target(bindings, &plan->problem, &plan->blocking);
    bind_layout(bindings, &plan->problem, &plan->blocking);
    bind_assembly(bindings, &plan->problem);
    bind_summary(bindings, plan);
    bind_designs(bindings, plan);
    bind_stages(bindings, plan);
    bind_unrolled_blocks(bindings, plan);
    if (plan->distribution)
        bind_distribution(bindings, plan);
    bind_flag(bindings, "updates", plan->update_count > 0);
    bool ok = bind_nests(bindings, plan, error);
    bind_either(bindings, "tiles", "update_tile", "solve_tile");
    bind_flag(bindings, "one_group",
              !is_bound(bindings, "tiles") && !is_bound(bindings, "designs"));
    bind_flag(bindings, "scattered", plan->problem.in_cache && !is_bound(bindings, "one_group"));
    bind_either(bindings, "triangles", "update_triangle", "factor_triangle");
    bind_either(bindings, "zones", "cyclic", "field");
    bind_either(bindings, "panels", "packed", "dots");
    bind_either(bindings, "views", "panels", "unrolled");
    return ok;
}

void bind_solver(Bindings *bindings, const Plan *plan)
{
    bind_problem(bindings, &plan->problem);
    bind_target(bindings, &plan->problem, &plan->blocking);
    bind_assembly(bindings, &plan->problem);
    bind_integer(bindings, "lanes", plan->blocking.lanes);
    bind_integer(bindings, "tile", plan->blocking.tile);
    bind_integer(bindings, "panel", plan->blocking.panel);
    bind_integer(bindings, "breadth", plan->breadth);
}
