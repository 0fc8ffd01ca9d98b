#include "emit/rewritten.h"

#include "base/memory.h"
#include "emit/bindings.h"
#include "emit/interface.h"
#include "emit/names.h"
#include "plan/ranges.h"
#include "verify/verify.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool starts_with(const char *line, const char *start)
{
    return strncmp(line, start, strlen(start)) == 0;
}

static bool is_prototype(const char *line)
{
    return islower((unsigned char)*line) && line[strcspn(line, "(\n")] == '(' &&
           !starts_with(line, "static ");
}

/* Of a prototype, which may take several lines. */
static size_t length_if_unused(const char *line, const char *users)
{
    const char *end = strchr(line, '('), *name = end;
    while (isalnum((unsigned char)name[-1]) || name[-1] == '_' || name[-1] == *NAME_MARK)
        name--;
    char *word = string_format("%.*s", (int)(end - name), name);
    const bool is_used = code_mentions(users, word);
    free(word);
    return is_used ? 0 : strcspn(line, ";");
}

/* A function that is first declared static stays so, however it is defined. A header has `users`,
 * which is the code that follows it. */
static void add_part(Text *text, const char *name, const Bindings *bindings, const char *users)
{
    char *code = template_render(embedded_contents(name), bindings);
    bool for_cpp = false;
    for (const char *line = code; *line; line += strcspn(line, "\n") + 1) {
        const bool declares = users && is_prototype(line);
        const size_t unused = declares ? length_if_unused(line, users) : 0;
        for_cpp = for_cpp || (users && starts_with(line, "#ifdef __cplusplus"));
        if (!for_cpp && !unused && !starts_with(line, "#include"))
            text_line(text, 0, "%s%.*s", declares ? "static " : "", (int)strcspn(line, "\n"), line);
        for_cpp = for_cpp && !starts_with(line, "#endif");
        line += unused;
    }
    text_add(text, "\n");
    free(code);
}

static void bind_kernel_text(Bindings *bindings)
{
    Text runtime = {0}, own = {0}, users = {0}, kernel = {0};
    if (is_set(bindings, "offers_stores") || !is_set(bindings, "direct"))
        add_part(&runtime, "tg_store.c", bindings, NULL);
    add_part(&own, "entry/kernel.c.in", bindings, NULL);
    text_add(&users, "%s%s", text_string(&runtime), text_string(&own));
    add_part(&kernel, "tg_store.h", bindings, text_string(&users));
    add_part(&kernel, "tg_kernel.h", bindings, text_string(&users));
    text_add(&kernel, "%s", text_string(&runtime));
    add_part(&kernel, "entry/kernel.h.in", bindings, text_string(&users));
    text_add(&kernel, "%s", text_string(&own));
    bind_text(bindings, "kernel", &kernel);
    text_free(&users);
    text_free(&own);
    text_free(&runtime);
}

static void bind_operand_shape(Bindings *bindings, const char *key, const Operand *operand)
{
    static const char *const sizes[] = {[SIZE_N] = "n", [SIZE_M] = "m", [SIZE_ONE] = "1"};
    const bool is_triangle =
        operand->structure == STRUCTURE_SYMMETRIC || operand->structure == STRUCTURE_TRIANGULAR;
    bind_format(bindings, key, "%s, %s, %s", sizes[operand->rows], sizes[operand->columns],
                is_triangle ? "NEST_TRIANGLE" : "NEST_RECTANGLE");
}

static void bind_arguments(Bindings *bindings, const Problem *problem)
{
    const Kernel *kernel = problem->kernel;
    Text text = {0};
    text_add(&text, "%s%s%s", problem->any_n ? "(size_t)it->n, " : "",
             problem->any_m ? "(size_t)it->m, " : "", kernel->scales ? "(real)it->alpha, " : "");
    for (int i = 0; i < kernel_result(kernel); i++)
        text_add(&text,
                 i == kernel_weights(kernel) ? "nest_words(&it->%s.array, 0), "
                                             : "NEST_OPERAND(it->%s), ",
                 i == 0 ? "first" : "second");
    text_add(&text, "%sNEST_OPERAND(*sums), workspace", kernel->scales ? "beta, " : "");
    bind_text(bindings, "nest_arguments", &text);
}

bool rewritten_takes_centres(const Kernel *kernel)
{
    return kernel->direct == DIRECT_PRODUCT && kernel->panel != PANEL_PAIRED;
}

#define DEFINITION_START "/* The kernel starts here. */"
#define DEFINITION_END "/* The kernel ends here. */"

static void bind_entry(Bindings *bindings, const Problem *problem)
{
    const Kernel *kernel = problem->kernel;
    const Operand *result = &kernel->operand[kernel_result(kernel)];
    const bool multiplies = !kernel->scales && !kernel->has_pivots && kernel_divisor(kernel) < 0;
    bind_operand_shape(bindings, "result_shape", result);
    bind_operand_shape(bindings, "first_shape", &kernel->operand[0]);
    bind_operand_shape(bindings, "second_shape", &kernel->operand[kernel_result(kernel) > 1]);
    bind_arguments(bindings, problem);
    bind_flag(bindings, "has_source", kernel_operands(kernel) > 1);
    bind_flag(bindings, "symmetric_result", result->structure == STRUCTURE_SYMMETRIC);
    bind_flag(bindings, "takes_centres", rewritten_takes_centres(kernel));
    bind_flag(bindings, "tests_divisors", kernel_divisor(kernel) >= 0);
    bind_format(bindings, "result_scale", multiplies ? "(real)it->alpha" : "1");
    bind_format(bindings, "entry", REWRITTEN_ENTRY);
    bind_format(bindings, "limits", problem->type == TYPE_F64 ? "DBL" : "FLT");
    bind_format(bindings, "definition_start", DEFINITION_START);
    bind_format(bindings, "definition_end", DEFINITION_END);
}

/* A plan for any N has one part here: see ranges_plan_direct. */
static char *render(const Plan *plan, bool apart)
{
    const Plan *part = plan->ranges && plan->ranges->direct ? plan->ranges->direct : plan;
    const char *name = plan->problem.kernel->name;
    Bindings bindings = {0};
    bind_flag(&bindings, "apart", apart);
    bind_interface(&bindings, &part, 1, name, false);
    bind_plan(&bindings, part, name);
    bind_entry(&bindings, &plan->problem);
    bind_kernel_text(&bindings);
    char *code = template_render(embedded_contents("rewrite/kernel.c.in"), &bindings);
    char *named = code_with_name(code, name);
    free(code);
    bindings_free(&bindings);
    return named;
}

/* It is on thousands of names, so it is short: 47 bits of FNV-1a. */
static char *prefix_for(const char *code)
{
    static const char digit[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    char prefix[] = "tg........_";
    uint64_t hash = 0xCBF29CE484222325;
    while (*code)
        hash = (hash ^ (unsigned char)*code++) * 0x100000001B3;
    hash >>= 16;
    for (char *place = strchr(prefix, '.'); *place == '.'; place++, hash /= strlen(digit))
        *place = digit[hash % strlen(digit)];
    return string_copy(prefix);
}

bool rewritten_render(const Plan *plan, bool apart, RewrittenKernel *kernel, Error *error)
{
    *kernel = (RewrittenKernel){0};
    if (!plan_verify(plan, error))
        return false;
    char *code = render(plan, apart);
    kernel->prefix = prefix_for(code);
    kernel->whole = code_with_prefix(code, kernel->prefix);
    const char *start = strstr(kernel->whole, DEFINITION_START),
               *end = strstr(start, DEFINITION_END);
    char *definition = string_format("%.*s", apart ? 0 : (int)(end - start), start);
    char *bare = code_without_comments(definition);
    kernel->for_source = string_format("%.*s%s%s", (int)(start - kernel->whole), kernel->whole,
                                       bare, end + sizeof DEFINITION_END);
    free(bare);
    free(definition);
    free(code);
    return true;
}

void rewritten_free(RewrittenKernel *kernel)
{
    free(kernel->prefix);
    free(kernel->whole);
    free(kernel->for_source);
}
