#include "emit/signature.h"

const char *signature_real(const Problem *problem)
{
    return problem->type == TYPE_F64 ? "double" : "float";
}

const char *signature_result_store(const Kernel *kernel)
{
    return kernel->result_store ? kernel->result_store
                                : kernel->operand[kernel_result(kernel)].name;
}

static void add_scalar(Text *text, const Problem *problem, ListKind list, const char *name)
{
    if (list == LIST_PARAMETERS || list == LIST_LOADED)
        text_add(text, list == LIST_LOADED ? "(%s)" : "%s ", signature_real(problem));
    text_add(text, "%s, ", name);
}

static void add_array(Text *text, const Problem *problem, ListKind list, int index)
{
    const Operand *operand = &problem->kernel->operand[index];
    const char *name = operand->name;
    if (list == LIST_PARAMETERS)
        text_add(text, "%s%s *", index == kernel_result(problem->kernel) ? "" : "const ",
                 signature_real(problem));
    if (list == LIST_LOADED)
        text_add(text, "operand[%d]->memory, ", index);
    else
        text_add(text, list == LIST_IN_BATCH ? "%s + i * stride_%s, " : "%s, ", name, name);
    if (operand->structure != STRUCTURE_DIAGONAL && list == LIST_LOADED)
        text_add(text, "operand[%d]->ld, ", index);
    else if (operand->structure != STRUCTURE_DIAGONAL)
        text_add(text, "%sld%s, ", list == LIST_PARAMETERS ? "size_t " : "", name);
}

/* An index past the operands is the result's own store. */
static void add_store(Text *text, const Kernel *kernel, ListKind list, int index)
{
    const char *array = kernel->operand[min(index, kernel_result(kernel))].name;
    if (list == LIST_LOADED)
        text_add(text, "operand[%d], ", index);
    else if (list == LIST_WRAPPED)
        text_add(text, "&%s_store, ", array);
    else
        text_add(text, "%s%s, ", list == LIST_PARAMETERS ? "const tg_store *" : "",
                 index < kernel_operands(kernel) ? array : kernel->result_store);
}

char *signature_list(const Problem *problem, FunctionKind function, ListKind list)
{
    static const char *const last[][LIST_IN_BATCH + 1] = {
        [ON_ARRAYS] = {"void *workspace", "workspace", "workspace", "call->workspace", "workspace"},
        [ON_BATCH] = {"int *status, void *workspace", "status, workspace"},
        [ON_STORES] = {"tg_call *call", "call", "&call", "call"}};
    const Kernel *kernel = problem->kernel;
    Text text = {0};
    const char *size = list == LIST_PARAMETERS ? "size_t " : "";
    if (function == ON_BATCH)
        text_add(&text, "%scount, ", size);
    if (problem->any_n)
        text_add(&text, "%sn, ", size);
    if (problem->any_m)
        text_add(&text, "%sm, ", size);
    for (int i = 0; i < kernel_operands(kernel); i++) {
        if (kernel->scales && (i == 0 || i == kernel_result(kernel)))
            add_scalar(&text, problem, list, i == 0 ? "alpha" : "beta");
        if (function == ON_STORES)
            add_store(&text, kernel, list, i);
        else
            add_array(&text, problem, list, i);
        if (function == ON_BATCH)
            text_add(&text, "%sstride_%s, ", size, kernel->operand[i].name);
    }
    if (function == ON_STORES && kernel->result_store)
        add_store(&text, kernel, list, kernel_operands(kernel));
    text_add(&text, "%s", last[function][list]);
    return text_take(&text);
}

static void add_size(Text *text, const Problem *problem, Size size)
{
    if (problem_leaves_open(problem, size))
        text_add(text, size == SIZE_N ? "n" : "m");
    else
        text_add(text, "%" PRId64, problem_size(problem, size));
}

static void describe_operand(Text *text, const Problem *problem, int index)
{
    const Operand *operand = &problem->kernel->operand[index];
    text_add(text, "%s is %s: ", operand->name, operand->meaning);
    if (operand->structure != STRUCTURE_DIAGONAL) {
        add_size(text, problem, problem_stored_rows(problem, index));
        text_add(text, " × ");
    }
    add_size(text, problem, problem_stored_columns(problem, index));
    if (operand->structure == STRUCTURE_DIAGONAL)
        text_add(text, " consecutive words");
    else
        text_add(text, ", %s-major", problem_is_column_major(problem, index) ? "column" : "row");
    if (operand->structure == STRUCTURE_SYMMETRIC || operand->structure == STRUCTURE_TRIANGULAR)
        text_add(text, ", of which only the %s triangle is touched",
                 problem->upper ? "upper" : "lower");
    if (operand->structure == STRUCTURE_TRIANGULAR && problem_transposes(problem, index, false) &&
        !operand->transposable)
        text_add(text, ", and holds Lᵀ");
    bool is_replaced = index == kernel_result(problem->kernel) &&
                       !(problem->ranks && problem->kernel->result_store);
    text_add(text, ".%s\n", is_replaced ? " The result replaces it." : "");
}

char *signature_contract(const Problem *problem, bool reads_back)
{
    const Kernel *kernel = problem->kernel;
    const char *result = kernel->operand[kernel_result(kernel)].name;
    Text text = {0};
    text_add(&text, "%s\n\n", problem_formula(problem));
    for (int i = 0; i < kernel_operands(kernel); i++)
        describe_operand(&text, problem, i);
    if (problem->any_n)
        text_add(&text, "n can be at most %" PRId64 ".\n", problem->n);
    if (kernel->scales)
        text_add(&text,
                 "With beta = 0, what %s held is not read; with alpha = 0, nothing else is.\n",
                 result);
    if (problem->ranks && reads_back)
        text_add(&text,
                 "Ranks read what others wrote to `%s`, so it cannot be a store on memory.\n",
                 signature_result_store(kernel));
    if (kernel->has_pivots && problem->rewritten)
        text_add(&text,
                 "\nReturns 0, whatever the pivots are, or a negative TG_ERROR code before it "
                 "has changed anything.");
    else if (kernel->has_pivots)
        text_add(&text,
                 "\nReturns 0, the first failing pivot counted from 1, or a negative TG_ERROR "
                 "code. After a failure the result is unspecified.");
    else if (kernel_divisor(kernel) >= 0)
        text_add(&text,
                 "\nReturns 0 or a negative TG_ERROR code. Or it changes nothing, and returns "
                 "the position from 1 of the first zero on the diagonal of %s.",
                 kernel->operand[kernel_divisor(kernel)].name);
    else
        text_add(&text, "\nReturns 0, or a negative TG_ERROR code.");
    return text_take(&text);
}
