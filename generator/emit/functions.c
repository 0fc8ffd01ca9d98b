#include "emit/functions.h"

#include "emit/emit.h"
#include "emit/lines.h"
#include "emit/names.h"
#include "emit/signature.h"
#include "plan/ranks/distribution.h"

#include <stdlib.h>
#include <string.h>

static void add_head(Text *text, const Problem *problem, FunctionKind function, const char *start,
                     const char *end)
{
    char *parameters = signature_list(problem, function, LIST_PARAMETERS);
    code_line(text, 0, "%s%s)%s", start, parameters, end);
    free(parameters);
}

static void bind_head(Bindings *bindings, const char *key, const Problem *problem,
                      FunctionKind function, const char *start)
{
    Text text = {0};
    add_head(&text, problem, function, start, "");
    bind_text(bindings, key, &text);
}

#define ON_ARRAYS_START "int " NAME_MARK "("
#define ON_STORES_START "int " NAME_MARK "_io("
#define ON_BATCH_START "int " NAME_MARK "_batch("
#define ON_RANKS_START "int " NAME_MARK "_mpi(MPI_Comm comm, "

static void declare_on_stores(Text *text, const Problem *problem)
{
    const Kernel *kernel = problem->kernel;
    Text words = {0};
    text_add(&words, "The same on stores. ");
    if (kernel->result_store)
        text_add(&words,
                 "The result goes to `%s`, which is read too, and may be the same store as `%s`. ",
                 kernel->result_store, kernel->operand[kernel_result(kernel)].name);
    text_add(&words, "`call` may be null.");
    text_add(text, "\n");
    code_comment(text, text_string(&words));
    add_head(text, problem, ON_STORES, ON_STORES_START, ";");
    text_free(&words);
}

static void declare_on_batch(Text *text, const Problem *problem)
{
    text_add(text, "\n");
    code_comment(text, "The same on `count` problems. Each one's arrays start a stride of words "
                       "after the last one's, "
                       "and results must not overlap. Unless `status` is null, status[i] gets what "
                       "problem i would return. "
                       "It returns how many of those are above 0, or else the first TG_ERROR code, "
                       "at which it stops.");
    add_head(text, problem, ON_BATCH, ON_BATCH_START, ";");
}

static void declare_for_one_memory(Text *text, const Problem *problem, bool on_stores)
{
    add_head(text, problem, ON_ARRAYS, ON_ARRAYS_START, ";");
    if (on_stores)
        declare_on_stores(text, problem);
    if (problem->batch)
        declare_on_batch(text, problem);
}

/* With ranks, the function on stores is private, and takes the link between them. */
void bind_signatures(Bindings *bindings, const Plan *plan)
{
    const Problem *problem = &plan->problem;
    const bool on_stores =
        problem_takes_stores(problem) || is_set(bindings, "loaded") || is_set(bindings, "part");
    Text declarations = {0}, words = {0};
    char *contract =
        signature_contract(problem, plan->distribution && distribution_reads_back(plan));
    text_add(&words, "%s", contract);
    if (plan->distribution)
        text_add(&words,
                 "\n\nAll %" PRId64 " ranks of `comm` call this together, and it returns the same "
                 "to each. Every rank's store shows the whole matrix, of which the rank reads and "
                 "writes its own tiles. `call` may be null.",
                 problem->ranks);
    if (!plan->distribution || is_set(bindings, "mpi"))
        code_comment(&declarations, text_string(&words));
    if (is_set(bindings, "mpi"))
        add_head(&declarations, problem, ON_STORES, ON_RANKS_START, ";");
    else if (!plan->distribution)
        declare_for_one_memory(&declarations, problem, on_stores);
    bind_text(bindings, "declarations", &declarations);
    bind_head(bindings, "memory_definition", problem, ON_ARRAYS, ON_ARRAYS_START);
    bind_head(bindings, "detour_definition", problem, ON_ARRAYS, "static int through_stores(");
    bind_head(bindings, "batch_definition", problem, ON_BATCH, ON_BATCH_START);
    bind_head(bindings, "mpi_definition", problem, ON_STORES, ON_RANKS_START);
    bind_flag(bindings, "offers_stores", on_stores);
    bind_head(bindings, "store_definition", problem, ON_STORES,
              plan->distribution ? "static " ON_STORES_START "tg_link *link, "
              : on_stores        ? ON_STORES_START
                                 : "static " ON_STORES_START);
    text_free(&words);
    free(contract);
}

char *size_code(const Problem *problem, Size size, const char *prefix)
{
    if (problem_leaves_open(problem, size))
        return string_format("(int64_t)%c", size == SIZE_N ? 'n' : 'm');
    return string_format("%s_%c", prefix, size == SIZE_N ? 'N' : 'M');
}

char *line_length_code(const Problem *problem, int operand, const char *prefix)
{
    return size_code(problem,
                     problem_is_column_major(problem, operand)
                         ? problem_stored_rows(problem, operand)
                         : problem_stored_columns(problem, operand),
                     prefix);
}

/* An input that no term reads may be null, so the result stands in for it. */
static void write_inputs(Text *text, const Problem *problem, const char *prefix)
{
    const Kernel *kernel = problem->kernel;
    const char *result = signature_result_store(kernel);
    for (int i = 0; i < kernel_result(kernel); i++) {
        const char *name = kernel->operand[i].name;
        char *length = line_length_code(problem, i, prefix);
        if (kernel->scales) {
            text_line(text, 1, "job.input[%d] = job.depth > 0 ? %s : %s;", i, name, result);
            code_line(text, 1,
                      "valid = valid && (job.depth > 0 ? tg_can_read(%s, %s) : job.depth == 0);",
                      name, length);
        } else {
            text_line(text, 1, "job.input[%d] = %s;", i, name);
            text_line(text, 1, "valid = valid && tg_can_read(%s, %s);", name, length);
        }
        free(length);
    }
    text_line(text, 1, "job.input[%d] = %s;", kernel_result(kernel), result);
}

static void write_store_body(Text *text, const Plan *plan, const PlanUsage *usage,
                             const char *prefix)
{
    const Problem *problem = &plan->problem;
    const Kernel *kernel = problem->kernel;
    const char *earlier = kernel->operand[kernel_result(kernel)].name,
               *result = signature_result_store(kernel);
    char *depth = size_code(problem, kernel->depth, prefix),
         *length = line_length_code(problem, kernel_result(kernel), prefix);
    code_line(text, 1, "struct job job = {.earlier = %s, .result = %s, %s%s};", earlier, result,
              kernel->scales ? ".alpha = alpha, .beta = beta" : ".beta = 1",
              plan->distribution ? ", .link = link" : "");
    if (problem->any_n)
        text_line(text, 1, "job.n = (int64_t)n;%s",
                  problem->any_m ? "\n    job.m = (int64_t)m;" : "");
    text_line(text, 1, "job.depth = %s%s;", kernel->scales ? "alpha == 0 ? 0 : " : "", depth);
    code_line(text, 1,
              kernel->scales && !usage->reads_back
                  ? "bool valid = (beta == 0 || tg_can_read(%s, %s)) && tg_can_write(%s, %s);"
                  : "bool valid = tg_can_read(%s, %s) && tg_can_write(%s, %s);",
              earlier, length, result, length);
    if (kernel->result_store && (!plan->distribution || plan->distribution->rounds > 1))
        text_line(text, 1, "valid = valid && tg_can_read(%s, %s);", result, length);
    write_inputs(text, problem, prefix);
    text_line(text, 1, "return run_job(&job, call, valid);");
    free(depth);
    free(length);
}

static void write_empty_body(Text *text, const Plan *plan, const char *prefix)
{
    char *arguments = signature_list(&plan->problem, ON_STORES, LIST_ARGUMENTS);
    for (const char *name = arguments; strchr(name, ','); name = strchr(name, ',') + 2)
        text_line(text, 1, "(void)%.*s;", (int)strcspn(name, ","), name);
    free(arguments);
    if (plan->distribution) {
        text_line(text, 1, "if (link->ranks != %s_RANKS)", prefix);
        text_line(text, 2, "return TG_ERROR_ARGUMENT;");
        text_line(text, 1, "if (call)");
        text_line(text, 2, "call->sent = call->received = 0;");
    }
    text_line(text, 1, "if (call)");
    text_line(text, 2, "call->counted = (tg_counters){0};");
    text_line(text, 1, "return 0;");
}

static void write_memory_body(Text *text, const Problem *problem, const char *prefix)
{
    for (int i = 0; i < kernel_operands(problem->kernel); i++) {
        const Operand *operand = &problem->kernel->operand[i];
        text_add(text, "    const tg_store %s_store = tg_memory_store(%s, ", operand->name,
                 operand->name);
        if (operand->structure != STRUCTURE_DIAGONAL)
            text_add(text, "ld%s);\n", operand->name);
        else
            text_add(text, problem->any_m ? "m);\n" : "%s_M);\n", prefix);
    }
    text_line(text, 1, "tg_call call = {.workspace = workspace};");
    char *arguments = signature_list(problem, ON_STORES, LIST_WRAPPED);
    code_line(text, 1, "return " NAME_MARK "_io(%s);", arguments);
    free(arguments);
}

static void write_loaded_entry(Text *text, const Problem *problem, FunctionKind function)
{
    char *arguments = signature_list(problem, function, LIST_LOADED);
    for (int defines = 0; defines < 2; defines++)
        code_line(text, 0,
                  "int %s(tg_link *link, size_t n, size_t m, double alpha, double beta, "
                  "const tg_store *const operand[], tg_call *call)%s",
                  function == ON_STORES ? ENTRY_ON_STORES : ENTRY_IN_MEMORY, defines ? "" : ";");
    text_line(text, 0, "{\n    (void)link, (void)n, (void)m, (void)alpha, (void)beta;");
    code_line(text, 1, "return " NAME_MARK "%s(%s%s);", function == ON_STORES ? "_io" : "",
              problem->ranks ? "link, " : "", arguments);
    text_line(text, 0, "}\n");
    free(arguments);
}

void bind_function_bodies(Bindings *bindings, const Plan *plan, const PlanUsage *usage,
                          const char *prefix)
{
    const Problem *problem = &plan->problem;
    Text text = {0};
    if (is_set(bindings, "empty"))
        write_empty_body(&text, plan, prefix);
    else
        write_store_body(&text, plan, usage, prefix);
    bind_text(bindings, "store_body", &text);
    write_memory_body(&text, problem, prefix);
    bind_text(bindings, "memory_body", &text);
    bind_wrappers(bindings, plan);
}

void bind_wrappers(Bindings *bindings, const Plan *plan)
{
    const Problem *problem = &plan->problem;
    Text text = {0};
    write_loaded_entry(&text, problem, ON_STORES);
    if (!plan->distribution)
        write_loaded_entry(&text, problem, ON_ARRAYS);
    bind_text(bindings, "loaded_entries", &text);
    char *one = signature_list(problem, ON_ARRAYS, LIST_IN_BATCH);
    code_line(&text, 2, "outcome = " NAME_MARK "(%s);", one);
    bind_text(bindings, "batch_call", &text);

    free(one);
    char *arguments = signature_list(problem, ON_STORES, LIST_ARGUMENTS);
    bind_format(bindings, "store_arguments", "link, %s", arguments);
    free(arguments);
}
