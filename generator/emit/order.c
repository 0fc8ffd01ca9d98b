#include "emit/order.h"

#include "base/memory.h"
#include "base/typed.h"
#include "emit/functions.h"
#include "emit/interface.h"
#include "emit/lines.h"
#include "emit/names.h"
#include "emit/order_loops.h"
#include "emit/signature.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The file's folder is left out, so that the same command gives the same bytes anywhere. */
static void bind_command(Bindings *bindings, const Problem *problem, const char *path,
                         const char *name, bool standalone)
{
    const char *slash = strrchr(path, '/');
    char *file = string_copy(slash ? slash + 1 : path);
    Text command = {0};
    text_add(&command, "trigen emit ");
    problem_describe(problem, &command);
    text_add(&command, " --order %s --name %s%s", quotable(file), name,
             standalone ? " --standalone" : "");
    bind_text(bindings, "command", &command);
    free(file);
}

static void bind_function(Bindings *bindings, const Problem *problem)
{
    char *contract = signature_contract(problem, false),
         *parameters = signature_list(problem, ON_ARRAYS, LIST_PARAMETERS);
    Text text = {0};
    code_comment(&text, contract);
    code_line(&text, 0, "int " NAME_MARK "(%s);", parameters);
    bind_text(bindings, "declarations", &text);
    code_line(&text, 0, "int " NAME_MARK "(%s)", parameters);
    bind_text(bindings, "memory_definition", &text);
    free(parameters);
    free(contract);
}

/* A macro for each operand, named by it in capitals, gives the word that the loops mean. */
static void bind_elements(Bindings *bindings, const Problem *problem)
{
    Text text = {0};
    for (int i = 0; i < kernel_operands(problem->kernel); i++) {
        const char *name = problem->kernel->operand[i].name;
        const bool by_columns = problem_by_columns(problem, i);
        char *macro = name_in_capitals(name);
        text_line(&text, 0, "#define %s(row, column) %s[(size_t)(%s) * ld%s + (size_t)(%s)]", macro,
                  name, by_columns ? "column" : "row", name, by_columns ? "row" : "column");
        free(macro);
    }
    bind_text(bindings, "element_macros", &text);
}

/* As in any kernel, an input that no term reads may be null. */
static void write_check(Text *text, const Problem *problem, int operand, const char *prefix)
{
    const char *name = problem->kernel->operand[operand].name;
    const bool is_source = problem->kernel->scales && operand != kernel_result(problem->kernel);
    if (is_source && problem_depth(problem) == 0) {
        text_line(text, 1, "(void)%s, (void)ld%s;", name, name);
        return;
    }
    char *length = line_length_code(problem, operand, prefix);
    text_line(text, 1,
              is_source ? "if (alpha != 0 && (!%s || ld%s < %s))" : "if (!%s || ld%s < %s)", name,
              name, length);
    text_line(text, 2, "return TG_ERROR_ARGUMENT;");
    free(length);
}

static void write_unused(Text *text, const Problem *problem)
{
    char *arguments = signature_list(problem, ON_ARRAYS, LIST_ARGUMENTS), *rest = arguments;
    for (const char *name; (name = string_cut(&rest, ','));)
        text_line(text, 1, "(void)%s;", name + (*name == ' '));
    free(arguments);
}

static void bind_checks(Bindings *bindings, const Problem *problem, const char *name)
{
    char *prefix = name_in_capitals(name);
    Text text = {0};
    if (problem->n == 0)
        write_unused(&text, problem);
    for (int i = 0; problem->n > 0 && i < kernel_operands(problem->kernel); i++)
        write_check(&text, problem, i, prefix);
    bind_text(bindings, "argument_checks", &text);
    free(prefix);
}

static void bind_arithmetic(Bindings *bindings, const Problem *problem)
{
    const bool f64 = problem->type == TYPE_F64;
    bind_flag(bindings, "exact", problem->exact_order);
    bind_flag(bindings, "factors", problem->kernel->has_pivots);
    bind_flag(bindings, "empty", problem->n == 0);
    bind_integer(bindings, "word_bytes", type_bytes(problem->type));
    bind_format(bindings, "bits_type", "uint%d_t", f64 ? 64 : 32);
    bind_integer(bindings, "fraction_bits", (f64 ? DBL_MANT_DIG : FLT_MANT_DIG) - 1);
    bind_integer(bindings, "max_exponent", 2 * (f64 ? DBL_MAX_EXP : FLT_MAX_EXP) - 1);
    bind_format(bindings, "scalar_suffix", f64 ? "sd" : "ss");
    bind_format(bindings, "sqrt", f64 ? "__builtin_sqrt" : "__builtin_sqrtf");
}

/* Times become iterators, and the loops' bounds are sums of a few multiples of those. So both the
 * times and every number in the code must leave room in 64 bits. */
static bool check_range(const Order *order, const Text *loops, const char *path, Error *error)
{
    double time = 1, number = 1;
    for (size_t i = 0; i < order->count; i++) {
        isl_set *pairs = isl_map_wrap(isl_map_copy(order->piece[i].placed));
        for (int axis = 0; axis < isl_set_dim(pairs, isl_dim_set); axis++) {
            const Span span = span_of_coordinate(pairs, axis);
            time = fmax(time, (double)max(-span.first, span.last));
        }
        isl_set_free(pairs);
    }
    char *end = NULL;
    for (const char *at = text_string(loops); *(at += strcspn(at, "0123456789")); at = end) {
        const double value = (double)strtoull(at, &end, 10);
        number = fmax(number, strncmp(end, " * ", 3) == 0 ? value * time : value);
    }
    return fmax(time, number) < 0x1p58 ||
           fail(error, STATUS_USAGE,
                "the loops of %s could overflow 64-bit iterators\n"
                "give times more coordinates, in the place of large factors",
                path);
}

static bool bind_loops(Bindings *bindings, const Order *order, const Problem *problem,
                       const char *path, Error *error)
{
    Text loops = {0}, scaling = {0};
    const bool scales = problem->kernel->scales && problem->n > 0;
    bool ok = (write_order_loops(&loops, 1, order, problem) &&
               (!scales || write_scaling_loops(&scaling, 2, order, problem))) ||
              proof_abandon(&(Proof){order->ctx, .error = error});
    ok = ok && check_range(order, &loops, path, error);
    bind_flag(bindings, "order_scales", order->scales);
    bind_text(bindings, "order_loops", &loops);
    bind_text(bindings, "scaling_loops", &scaling);
    return ok;
}

/* The function takes any alpha, so the order is proved with all of its terms. */
bool bind_order(Bindings *bindings, const Problem *problem, const char *path, const char *name,
                bool standalone, Error *error)
{
    Problem whole = *problem;
    whole.alpha = 1;
    bind_names(bindings, name);
    bind_shape(bindings, problem);
    bind_command(bindings, problem, path, name, standalone);
    bind_function(bindings, problem);
    bind_elements(bindings, problem);
    bind_checks(bindings, &whole, name);
    bind_arithmetic(bindings, problem);
    Order order;
    const bool ok = order_open(path, &whole, &order, error) &&
                    bind_loops(bindings, &order, &whole, path, error);
    return order_close(&order, ok, error);
}
