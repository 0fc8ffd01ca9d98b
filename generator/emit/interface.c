#include "emit/interface.h"

#include "emit/functions.h"
#include "emit/lines.h"
#include "emit/names.h"
#include "emit/signature.h"
#include "emit/stack.h"
#include "plan/ranks/distribution.h"

#include <stdlib.h>

char *variant_name(const char *name, const Plan *plan)
{
    return string_format("%s_for_%s", name, plan->problem.target->name);
}

void bind_names(Bindings *bindings, const char *name)
{
    char *capitals = name_in_capitals(name);
    bind_format(bindings, "NAME", "%s", capitals);
    free(capitals);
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

void bind_shape(Bindings *bindings, const Problem *problem)
{
    bind_flag(bindings, "scales", problem->kernel->scales);
    bind_flag(bindings, "has_m", kernel_has_m(problem->kernel));
    bind_flag(bindings, "any_n", problem->any_n);
    bind_flag(bindings, "any_m", problem->any_m);
    bind_flag(bindings, "freestanding", problem->freestanding);
    bind_flag(bindings, "in_place", problem->in_cache);
    bind_integer(bindings, "n", problem->n);
    bind_integer(bindings, "m", problem->m);
    bind_format(bindings, "alpha", "%#.17g", problem->alpha);
    bind_format(bindings, "beta", "%#.17g", problem->beta);
    bind_format(bindings, "real", "%s", signature_real(problem));
}

static void bind_constants(Bindings *bindings, const Plan *const *plan, size_t count)
{
    int64_t words = 0, loads = 0, source_loads = 0, stores = 0, stack = 0;
    for (size_t i = 0; i < count; i++) {
        words = max(words, plan[i]->cost.peak);
        loads = max(loads, (int64_t)plan[i]->cost.loads);
        source_loads = max(source_loads, (int64_t)plan[i]->cost.streamed);
        stores = max(stores, (int64_t)plan[i]->cost.stores);
        stack = max(stack, stack_bytes(plan[i]));
    }
    bind_integer(bindings, "workspace_bytes", words * type_bytes(plan[0]->problem.type));
    bind_integer(bindings, "loads", loads);
    bind_integer(bindings, "source_loads", source_loads);
    bind_integer(bindings, "result_loads", loads - source_loads);
    bind_integer(bindings, "stores", stores);
    bind_integer(bindings, "stack_bytes", stack);
}

static void bind_ranks(Bindings *bindings, const Plan *plan)
{
    if (!plan->distribution)
        return;
    bind_flag(bindings, "ranks", true);
    bind_flag(bindings, "reads_back", distribution_reads_back(plan));
    bind_integer(bindings, "rank_count", plan->problem.ranks);
    bind_integer(bindings, "sent", (int64_t)plan->distribution->total.sent);
}

static void add_attempt(Text *calls, const char *variant, const char *suffix, const char *arguments)
{
    if (calls->length > 0)
        text_line(calls, 1, "if (outcome == TG_ERROR_CPU)");
    code_line(calls, calls->length ? 2 : 1, "%soutcome = %s%s(%s);", calls->length ? "" : "int ",
              variant, suffix, arguments);
}

static void bind_variants(Bindings *bindings, const Plan *const *plan, size_t count,
                          const char *name)
{
    const Problem *problem = &plan[0]->problem;
    char *in_memory = signature_list(problem, ON_ARRAYS, LIST_ARGUMENTS);
    char *on_stores = signature_list(problem, ON_STORES, LIST_ARGUMENTS);
    char *on_batch = signature_list(problem, ON_BATCH, LIST_ARGUMENTS);
    Text includes = {0}, memory_calls = {0}, store_calls = {0}, batch_calls = {0};
    for (size_t i = 0; i < count; i++) {
        char *variant = variant_name(name, plan[i]);
        text_line(&includes, 0, "#include \"%s.h\"", variant);
        add_attempt(&memory_calls, variant, "", in_memory);
        add_attempt(&store_calls, variant, "_io", on_stores);
        add_attempt(&batch_calls, variant, "_batch", on_batch);
        free(variant);
    }
    bind_flag(bindings, "variants", true);
    bind_text(bindings, "variant_includes", &includes);
    bind_text(bindings, "memory_calls", &memory_calls);
    bind_text(bindings, "store_calls", &store_calls);
    bind_text(bindings, "batch_calls", &batch_calls);
    free(on_batch);
    free(in_memory);
    free(on_stores);
}

void bind_interface(Bindings *bindings, const Plan *const *plan, size_t count, const char *name,
                    bool standalone)
{
    bind_names(bindings, name);
    bind_command(bindings, plan, count, name, standalone);
    bind_shape(bindings, &plan[0]->problem);
    bind_constants(bindings, plan, count);
    bind_flag(bindings, "batch", plan[0]->problem.batch);
    bind_flag(bindings, "takes_team", plan[0]->problem.threads > 1);
    bind_ranks(bindings, plan[0]);
    bind_signatures(bindings, plan[0]);
    if (count > 1)
        bind_variants(bindings, plan, count, name);
}
