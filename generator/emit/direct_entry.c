#include "emit/direct_entry.h"

#include "base/memory.h"
#include "emit/direct.h"
#include "emit/functions.h"
#include "emit/lines.h"
#include "emit/signature.h"
#include "kernels/operands.h"
#include "plan/direct.h"

#include <stdlib.h>
#include <string.h>

static bool streams(const Plan *plan)
{
    return direct_streams(&plan->problem, &plan->blocking);
}

/* Whether the order of its sums depends on M, of which `compute` may be given only a part. */
static bool needs_all_of_m(const Plan *plan)
{
    return plan->blocking.direct.mirror > 0 && plan->problem.any_m;
}

static bool needs_workspace(const Plan *plan)
{
    return plan->blocking.direct.scratch > 0 && direct_stack_bytes(plan) == 0 &&
           !direct_finds_scratch(&plan->problem);
}

/* N and M, where the function's parameters are in scope. The caller frees the text. */
static char *sizes_code(const Problem *problem, const char *prefix)
{
    char *m = size_code(problem, kernel_has_m(problem->kernel) ? SIZE_M : SIZE_N, prefix);
    char *both = string_format("(int64_t)n, %s", m);
    free(m);
    return both;
}

static void write_work(Text *text, const Plan *plan, const char *prefix)
{
    const Kernel *kernel = plan->problem.kernel;
    Text data = {0}, lds = {0}, rest = {0};
    for (int i = 0; i < kernel_operands(kernel); i++) {
        const Operand *it = &kernel->operand[i];
        text_add(&data, "%s%s%s", i ? ", " : "", i < kernel_result(kernel) ? "(real *)" : "",
                 it->name);
        text_add(&lds, it->structure == STRUCTURE_DIAGONAL ? "%s0" : "%sld%s", i ? ", " : "",
                 it->name);
    }
    text_add(&rest, "%s", kernel->scales ? ", alpha, beta" : "");
    if (kernel->direct == DIRECT_PRODUCT)
        text_add(&rest, streams(plan) ? ", (int64_t)m" : ", %s_M", prefix);
    text_add(&rest, ", %s%s", direct_stack_bytes(plan) ? "scratch" : "(real *)workspace",
             plan->blocking.direct.shared ? ", team" : "");
    if (plan->problem.any_n) {
        char *sizes = sizes_code(&plan->problem, prefix);
        text_add(&rest, ", %s%s", sizes, needs_all_of_m(plan) ? ", (int64_t)all_m" : "");
        free(sizes);
    }
    code_line(text, 1, "struct work work = {{%s}, {%s}%s};", text_string(&data), text_string(&lds),
              text_string(&rest));
    text_line(text, 1, "return %s(&work);",
              direct_finds_scratch(&plan->problem) ? "run_with_scratch" : "run_work");
    text_free(&data);
    text_free(&lds);
    text_free(&rest);
}

/* It has the parameters of the function on arrays, and M among them if that is the panel's. */
static void bind_compute(Bindings *bindings, const Plan *plan, const char *prefix)
{
    const Direct *direct = &plan->blocking.direct;
    const bool is_plain_factor =
        plan->problem.kernel->direct == DIRECT_FACTOR && direct->scratch == 0;
    Problem problem = plan->problem;
    problem.any_m = streams(plan);
    char *parameters = signature_list(&problem, ON_ARRAYS, LIST_PARAMETERS);
    Text text = {0};
    code_line(&text, 0, "VECTOR_CODE static int compute(%s%s%s)", parameters,
              direct->shared ? ", tg_team *team" : "",
              needs_all_of_m(plan) ? ", size_t all_m" : "");
    text_line(&text, 0, "{");
    if (direct_stack_bytes(plan))
        text_line(&text, 1, "real scratch[%" PRId64 "]%s;", direct->scratch,
                  plan->blocking.lanes > 1 ? " __attribute__((aligned(sizeof(vector))))" : "");
    if (direct_stack_bytes(plan) || is_plain_factor)
        text_line(&text, 1, "(void)workspace;");
    if (is_plain_factor)
        text_line(&text, 1, "return factor_%s((struct matrix){%s, ld%s, %s}%s);",
                  direct->way == DIRECT_LOOPS ? "plainly" : "in_registers",
                  problem.kernel->operand[0].name, problem.kernel->operand[0].name,
                  problem_by_columns(&problem, 0) ? "true" : "false",
                  direct->way != DIRECT_LOOPS ? ""
                  : problem.any_n             ? ", (int)n"
                                              : ", ORDER");
    else
        write_work(&text, plan, prefix);
    text_line(&text, 0, "}");
    bind_text(bindings, "compute", &text);
    free(parameters);
}

/* The first line or word of a region, and how many it has. */
static void add_extent(Text *text, const Plan *plan, Size size, const char *prefix)
{
    if (size == SIZE_M && streams(plan))
        text_add(text, "p, width, ");
    else if (problem_leaves_open(&plan->problem, size))
        text_add(text, "0, job->n, ");
    else
        text_add(text, size == SIZE_ONE ? "0, 1, " : "0, %s_%c, ", prefix,
                 size == SIZE_N ? 'N' : 'M');
}

/* The caller frees the text. */
static char *region_code(const Plan *plan, int operand, const char *prefix)
{
    const Problem *problem = &plan->problem;
    const Structure structure = problem->kernel->operand[operand].structure;
    const Size rows = problem_stored_rows(problem, operand),
               columns = problem_stored_columns(problem, operand);
    const bool by_columns = problem_is_column_major(problem, operand);
    Text text = {0};
    text_add(&text, "{");
    add_extent(&text, plan, by_columns ? columns : rows, prefix);
    add_extent(&text, plan, by_columns ? rows : columns, prefix);
    text_add(&text, "%s}",
             structure == STRUCTURE_GENERAL || structure == STRUCTURE_DIAGONAL ? "RECTANGLE"
             : problem_by_columns(problem, operand)                            ? "FROM_DIAGONAL"
                                                                               : "TO_DIAGONAL");
    return text_take(&text);
}

/* In the workspace, the scratch comes first, and then the operands in order. */
static int64_t room_of(const Plan *plan, int operand)
{
    int64_t words = plan->blocking.direct.scratch;
    for (int i = 0; i < operand; i++)
        words += direct_operand_words(&plan->problem, &plan->blocking, i);
    return words;
}

/* The columns that one call of `compute` takes from a job. The caller frees the text. */
static char *columns_code(const Plan *plan, const char *prefix)
{
    if (streams(plan))
        return string_copy("width");
    return kernel_has_m(plan->problem.kernel) ? string_format("%s_M", prefix)
                                              : string_copy("job->n");
}

static void write_report(Text *text, int depth, const Plan *plan, const char *columns)
{
    const Problem *problem = &plan->problem;
    if (problem->any_n)
        code_line(text, depth,
                  "report(job, (uint64_t)(%.3g * (double)(job->n * job->n) * (double)%s));",
                  direct_work_per_volume(problem), columns);
    else if (streams(plan))
        text_line(text, depth, "report(job, (uint64_t)width * %" PRId64 ");",
                  triangle(problem->n) * (problem->kernel->panel == PANEL_PAIRED ? 2 : 1));
    else
        text_line(text, depth,
                  "if (job->call->progress && "
                  "!job->status)\n%*sjob->call->progress(job->call->user, %.0f);",
                  4 * (depth + 1), "", problem_multiply_adds(problem));
}

/* Whether each panel has a result of its own, and is no part of a longer sum. */
static bool streams_result(const Plan *plan)
{
    return streams(plan) && plan->problem.kernel->depth != SIZE_M;
}

static void write_call(Text *text, int depth, const Plan *plan, const char *prefix)
{
    const Kernel *kernel = plan->problem.kernel;
    Text arguments = {0};
    text_add(&arguments, "%s%s%s", plan->problem.any_n ? "(size_t)job->n, " : "",
             streams(plan) ? "(size_t)width, " : "", kernel->scales ? "job->alpha, " : "");
    for (int i = 0; i < kernel_operands(kernel); i++) {
        const Operand *it = &kernel->operand[i];
        if (kernel->scales && i == kernel_result(kernel))
            text_add(&arguments, "%sjob->beta, ",
                     streams(plan) && !streams_result(plan) ? "p > 0 ? 1 : " : "");
        text_add(&arguments, it->structure == STRUCTURE_DIAGONAL ? "%s.data, " : "%s.data, %s.ld, ",
                 it->name, it->name);
    }
    char *columns = columns_code(plan, prefix);
    text_add(&arguments, "job->workspace");
    if (plan->blocking.direct.shared)
        text_add(&arguments, plan->problem.any_n ? ", team_for(job, %s)" : ", job->team", columns);
    text_add(&arguments, "%s", needs_all_of_m(plan) ? ", (size_t)job->m" : "");
    text_line(text, depth, "if (!job->status)");
    code_line(text, depth + 1, "job->status = compute(%s);", text_string(&arguments));
    write_report(text, depth, plan, columns);
    free(columns);
    text_free(&arguments);
}

/* A source that no term reads may be null. */
static void write_source(Text *text, int depth, const Plan *plan, int operand, bool may_be_unread,
                         const char *prefix)
{
    char *region = region_code(plan, operand, prefix);
    code_line(text, depth,
              "const struct matrix %s = %sload_source(job, %d, (struct region)%s, %" PRId64 ");",
              plan->problem.kernel->operand[operand].name,
              may_be_unread ? "job->depth == 0 ? (struct matrix){0} : " : "", operand, region,
              room_of(plan, operand));
    free(region);
}

/* Loads the result, does the work on it with the sources from `first_source` on, and stores it. */
static void write_result(Text *text, int depth, const Plan *plan, int first_source,
                         const char *prefix)
{
    const Kernel *kernel = plan->problem.kernel;
    const int result = kernel_result(kernel);
    char *whole = region_code(plan, result, prefix);
    text_line(text, depth, "const struct region result = %s;", whole);
    code_line(text, depth, "const struct matrix %s = load_result(job, result, %" PRId64 ");",
              kernel->operand[result].name, room_of(plan, result));
    if (streams(plan) && !streams_result(plan))
        text_line(text, depth,
                  "for (int64_t p = 0; p < job->depth && !job->status; p += PANEL) {\n"
                  "        const int64_t width = tg_min(job->depth - p, PANEL);");
    else if (kernel->scales)
        text_line(text, depth, "if (job->depth > 0) {");
    for (int i = first_source; i < result; i++)
        write_source(text, depth + kernel->scales, plan, i, false, prefix);
    write_call(text, depth + kernel->scales, plan, prefix);
    if (kernel->scales)
        text_line(text, depth, "}");
    text_line(text, depth, "store_result(job, result, %s);", kernel->operand[result].name);
    free(whole);
}

/* Where the result is streamed, the first operand is the N × N one, and stays. */
static void bind_on_stores(Bindings *bindings, const Plan *plan, const char *prefix)
{
    Text text = {0};
    text_line(&text, 0, "static void do_schedule(struct job *job)\n{");
    if (streams_result(plan)) {
        write_source(&text, 1, plan, 0, plan->problem.kernel->scales, prefix);
        text_line(&text, 1,
                  "for (int64_t p = 0; p < job->m && !job->status; p += ROWS) {\n"
                  "        const int64_t width = tg_min(job->m - p, ROWS);");
        write_result(&text, 2, plan, 1, prefix);
        text_line(&text, 1, "}");
    } else {
        write_result(&text, 1, plan, 0, prefix);
    }
    text_line(&text, 0, "}\n");
    bind_text(bindings, "routines", &text);
}

/* Adds a test of each operand from `first` on, up to `last`. */
static void add_operand_tests(Text *text, const Problem *problem, int first, int last,
                              const char *prefix)
{
    for (int i = first; i < last; i++) {
        const Operand *operand = &problem->kernel->operand[i];
        char *length = line_length_code(problem, i, prefix);
        text_add(text, "%s%s", i > first ? " && " : "", operand->name);
        if (operand->structure != STRUCTURE_DIAGONAL)
            text_add(text, " && ld%s >= (size_t)%s", operand->name, length);
        free(length);
    }
}

/* That the arguments are usual ones. The function on stores deals with any others, and says what is
 * wrong with them. The caller frees the text. */
static char *condition_code(const Bindings *bindings, const Plan *plan, const char *prefix)
{
    const Problem *problem = &plan->problem;
    Text text = {0};
    text_add(&text, "%s%s", problem->kernel->scales ? "alpha != 0 && " : "",
             problem->any_m ? "(int64_t)m > 0 && " : "");
    add_operand_tests(&text, problem, 0, kernel_operands(problem->kernel), prefix);
    if (plan->blocking.direct.shared) {
        char *sizes = sizes_code(problem, prefix);
        text_add(&text, " && !is_worth_threads(%s)", sizes);
        free(sizes);
    }
    text_add(&text, " && %s(uintptr_t)workspace %% __alignof__(real) == 0%s",
             needs_workspace(plan) || problem->freestanding ? "workspace && " : "",
             is_set(bindings, "features") ? " && has_features()" : "");
    return text_take(&text);
}

/* Plain loops need no workspace, and take any scalars. */
static char *compact_condition_code(const Problem *problem, const char *prefix)
{
    const int result = kernel_result(problem->kernel);
    Text text = {0};
    if (problem->kernel->scales) {
        text_add(&text, "(alpha == 0 || %s(", problem->any_m ? "m == 0 || " : "");
        add_operand_tests(&text, problem, 0, result, prefix);
        text_add(&text, ")) && ");
    }
    add_operand_tests(&text, problem, problem->kernel->scales ? result : 0, result + 1, prefix);
    return text_take(&text);
}

static void bind_shortcut(Bindings *bindings, const Plan *plan, const char *condition,
                          const char *prefix)
{
    char *arguments = signature_list(&plan->problem, ON_ARRAYS, LIST_ARGUMENTS);
    const char *order = plan->problem.any_n ? "n, " : "",
               *team = plan->blocking.direct.shared ? ", NULL" : "";
    Text text = {0};
    code_line(&text, 1, "if (%s)", condition);
    if (streams(plan) && !plan->problem.any_m)
        code_line(&text, 2, "return compute(%s%s_M, %s%s);", order, prefix,
                  arguments + strlen(order), team);
    else
        code_line(&text, 2, "return compute(%s%s%s);", arguments, team,
                  needs_all_of_m(plan) ? ", m" : "");
    if (problem_takes_stores(&plan->problem))
        code_line(&text, 1, "return through_stores(%s);", arguments);
    else
        text_line(&text, 1, "return TG_ERROR_ARGUMENT;");
    bind_flag(bindings, "detours", problem_takes_stores(&plan->problem));
    bind_text(bindings, "shortcut", &text);
    bind_flag(bindings, "spares_workspace", !needs_workspace(plan));
    free(arguments);
}

static void bind_across(Bindings *bindings, const Kernel *kernel, const char *condition)
{
    Text text = {0};
    code_line(&text, 1, "const bool is_valid = %s;", condition);
    bind_text(bindings, "batch_condition", &text);
    for (const Operand *it = kernel->operand; it < kernel->operand + kernel_operands(kernel); it++)
        text_add(&text, "%s%s + i * stride_%s, ld%s, stride_%s",
                 text.length ? ",\n                " : "", it->name, it->name, it->name, it->name);
    bind_text(bindings, "across_arguments", &text);
    bind_flag(bindings, "across_lanes", true);
}

void bind_direct_entry(Bindings *bindings, const Plan *plan, const char *prefix)
{
    char *condition = plan->problem.compact ? compact_condition_code(&plan->problem, prefix)
                                            : condition_code(bindings, plan, prefix);
    bind_compute(bindings, plan, prefix);
    bind_on_stores(bindings, plan, prefix);
    if (plan->problem.in_cache && (!plan->blocking.direct.shared || plan->problem.any_n))
        bind_shortcut(bindings, plan, condition, prefix);
    if (plan->blocking.direct.across)
        bind_across(bindings, plan->problem.kernel, condition);
    free(condition);
}
