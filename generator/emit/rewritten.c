#include "emit/rewritten.h"

#include "emit/bindings.h"
#include "emit/interface.h"
#include "emit/names.h"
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

/* A function that is first declared static stays so, however it is defined. */
static void add_part(Text *text, const char *name, const Bindings *bindings)
{
    char *code = template_render(embedded_contents(name), bindings);
    bool is_header = strstr(name, ".h") != NULL;
    bool for_cpp = false;
    for (const char *line = code; *line; line += strcspn(line, "\n") + 1) {
        for_cpp = for_cpp || starts_with(line, "#ifdef __cplusplus");
        if (!for_cpp && !starts_with(line, "#include"))
            text_line(text, 0, "%s%.*s", is_header && is_prototype(line) ? "static " : "",
                      (int)strcspn(line, "\n"), line);
        for_cpp = for_cpp && !starts_with(line, "#endif");
    }
    text_add(text, "\n");
    free(code);
}

static void bind_operand(Bindings *bindings, const char *key, const ArrayRegion *it)
{
    bind_format(bindings, key,
                "{%" PRId64 ", %" PRId64 ", %" PRId64 ", %" PRId64 ", %" PRId64 ", %" PRId64 "}",
                it->line, it->position, it->lines, it->length, it->least_stride, it->most_stride);
}

static void bind_arrays(Bindings *bindings, const Problem *problem, const ProgramArrays *arrays)
{
    bind_operand(bindings, "source_operand", &arrays->source);
    bind_operand(bindings, "result_operand", &arrays->result);
    bind_flag(bindings, "reads_result", arrays->reads_result);
    bind_flag(bindings, "copies_source", arrays->copies);
    bind_flag(bindings, "has_source", arrays->copies || kernel_operands(problem->kernel) > 1);
    bind_flag(bindings, "transposed", arrays->transposed);
    bind_format(bindings, "entry", REWRITTEN_ENTRY);
    bind_format(bindings, "limits", problem->type == TYPE_F64 ? "DBL" : "FLT");
    static const char *const parts[] = {"tg_store.h",        "tg_kernel.h",       "tg_store.c",
                                        "entry/kernel.h.in", "entry/kernel.c.in", NULL};
    Text kernel = {0};
    for (const char *const *part = parts; *part; part++)
        add_part(&kernel, *part, bindings);
    bind_text(bindings, "kernel", &kernel);
}

char *rewritten_render(const Plan *plan, const ProgramArrays *arrays, Error *error)
{
    const char *name = plan->problem.kernel->name;
    if (!plan_verify(plan, error))
        return NULL;
    Bindings bindings = {0};
    bind_interface(&bindings, &plan, 1, name, false);
    bind_plan(&bindings, plan, name);
    bind_arrays(&bindings, &plan->problem, arrays);
    char *code = template_render(embedded_contents("rewrite/kernel.c.in"), &bindings);
    char *named = code_with_name(code, name);
    free(code);
    bindings_free(&bindings);
    return named;
}
