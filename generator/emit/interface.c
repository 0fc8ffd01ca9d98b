#include "emit/interface.h"

#include "emit/frames.h"
#include "emit/names.h"
#include "plan/ranks/distribution.h"

#include <ctype.h>
#include <stdlib.h>

char *variant_name(const char *name, const Plan *plan)
{
    return string_format("%s_for_%s", name, plan->problem.target->name);
}

static void bind_names(Bindings *bindings, const Problem *problem, const char *name)
{
    Text capitals = {0};
    for (const char *c = name; *c; c++)
        text_add(&capitals, "%c", toupper((unsigned char)*c));
    if (problem->any_m)
        bind_format(bindings, "depth", "(int64_t)m");
    else
        bind_format(bindings, "depth", "%s_M", text_string(&capitals));
    bind_text(bindings, "NAME", &capitals);
    bind_format(bindings, "name", NAME_MARK);
    bind_format(bindings, "version", TRIGEN_VERSION);
}

static void bind_command(Bindings *bindings, const Plan *const *plan, size_t count,
                         const char *name, bool standalone)
{
    Text targets = {0}, command = {0};
    Problem problem = plan[0]->problem;
    for (size_t i = 0; i < count; i++) {
        text_add(&targets, "%s%s", i ? "," : "", plan[i]->problem.target->name);
        problem.profile = problem.profile ? problem.profile : plan[i]->problem.profile;
    }
    problem.target = &(Target){.name = text_string(&targets)};
    text_add(&command, "trigen emit ");
    problem_describe(&problem, &command);
    text_add(&command, " --name %s%s", name, standalone ? " --standalone" : "");
    bind_text(bindings, "command", &command);
    text_free(&targets);
}

static void bind_shape(Bindings *bindings, const Problem *problem)
{
    char *m = problem->any_m ? string_format("m") : string_format("%" PRId64, problem->m);
    char *n = string_format("%" PRId64, problem->n);
    bind_flag(bindings, kernel_name(problem->kernel), true);
    bind_flag(bindings, "any_m", problem->any_m);
    bind_flag(bindings, "freestanding", problem->freestanding);
    bind_flag(bindings, "in_place", problem->in_cache);
    bind_format(bindings, "n", "%s", n);
    bind_format(bindings, "m", "%s", m);
    bind_format(bindings, "m_parameter", "%s", problem->any_m ? "size_t m, " : "");
    bind_format(bindings, "m_argument", "%s", problem->any_m ? "m, " : "");
    bind_format(bindings, "alpha", "%#.17g", problem->alpha);
    bind_format(bindings, "beta", "%#.17g", problem->beta);
    bind_format(bindings, "real", problem->type == TYPE_F64 ? "double" : "float");
    bind_format(bindings, "product", problem->transpose ? "AᵀA" : "A·Aᵀ");
    bind_format(bindings, "a_shape", "%s × %s", problem->transpose ? m : n,
                problem->transpose ? n : m);
    bind_format(bindings, "uplo", problem->upper ? "upper" : "lower");
    bind_format(bindings, "layout", problem->column_major ? "column" : "row");
    free(m);
    free(n);
}

static void bind_constants(Bindings *bindings, const Plan *const *plan, size_t count)
{
    int64_t words = 0, loads = 0, source_loads = 0, stores = 0, stack = 0;
    for (size_t i = 0; i < count; i++) {
        words = max(words, plan[i]->cost.peak);
        loads = max(loads, (int64_t)plan[i]->cost.loads);
        source_loads = max(source_loads, (int64_t)plan_source_loads(plan[i]));
        stores = max(stores, (int64_t)plan[i]->cost.stores);
        stack = max(stack, frames_stack_bytes(plan[i]));
    }
    bind_integer(bindings, "workspace_bytes", words * type_bytes(plan[0]->problem.type));
    bind_integer(bindings, "loads", loads);
    bind_integer(bindings, "source_loads", source_loads);
    bind_integer(bindings, "result_loads", loads - source_loads);
    bind_integer(bindings, "stores", stores);
    bind_integer(bindings, "stack_bytes", stack);
}

/* Behind a function on a communicator, the one on a link is private. */
static void bind_ranks(Bindings *bindings, const Plan *plan)
{
    bind_format(bindings, "linkage", "%s", is_bound(bindings, "mpi") ? "static " : "");
    bind_format(bindings, "link_parameter", "%s", plan->distribution ? "tg_link *link, " : "");
    if (!plan->distribution)
        return;
    bind_flag(bindings, "shared", true);
    bind_flag(bindings, "reads_back", distribution_reads_back(plan));
    bind_flag(bindings, "writes_only", plan->distribution->rounds == 1);
    bind_integer(bindings, "ranks", plan->problem.ranks);
    bind_integer(bindings, "sent", (int64_t)plan->distribution->total.sent);
}

static void add_attempt(Text *calls, const char *variant, const char *suffix, const char *arguments)
{
    if (calls->length > 0)
        text_line(calls, 1, "if (status == TG_ERROR_CPU)");
    text_line(calls, calls->length ? 2 : 1, "%sstatus = %s%s(%s);", calls->length ? "" : "int ",
              variant, suffix, arguments);
}

static void bind_variants(Bindings *bindings, const Plan *const *plan, size_t count,
                          const char *name)
{
    const Problem *problem = &plan[0]->problem;
    const char *m = problem->any_m ? "m, " : "";
    bool syrk = problem->kernel == KERNEL_SYRK;
    char *in_memory = syrk ? string_format("%salpha, a, lda, beta, c, ldc, workspace", m)
                           : string_format("a, lda, workspace");
    char *on_stores =
        syrk ? string_format("%salpha, a, beta, c, call", m) : string_format("a, factor, call");
    Text includes = {0}, memory_calls = {0}, store_calls = {0};
    for (size_t i = 0; i < count; i++) {
        char *variant = variant_name(name, plan[i]);
        text_line(&includes, 0, "#include \"%s.h\"", variant);
        add_attempt(&memory_calls, variant, "", in_memory);
        add_attempt(&store_calls, variant, "_io", on_stores);
        free(variant);
    }
    bind_text(bindings, "variants", &includes);
    bind_text(bindings, "memory_calls", &memory_calls);
    bind_text(bindings, "store_calls", &store_calls);
    free(in_memory);
    free(on_stores);
}

void bind_interface(Bindings *bindings, const Plan *const *plan, size_t count, const char *name,
                    bool standalone)
{
    bind_names(bindings, &plan[0]->problem, name);
    bind_command(bindings, plan, count, name, standalone);
    bind_shape(bindings, &plan[0]->problem);
    bind_constants(bindings, plan, count);
    bind_ranks(bindings, plan[0]);
    if (count > 1)
        bind_variants(bindings, plan, count, name);
}
