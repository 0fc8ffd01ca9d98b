#include "rewrite/guard/sizes.h"

#include "base/memory.h"
#include "rewrite/guard/condition.h"
#include "rewrite/model/size_reads.h"

#include <isl/ast.h>
#include <isl/ast_build.h>
#include <stdlib.h>
#include <string.h>

/* Takes the expression. The text is empty if isl has failed. */
static char *expression_code(isl_ast_expr *expression)
{
    if (!expression)
        return string_copy("");
    isl_printer *printer = isl_printer_to_str(isl_ast_expr_get_ctx(expression));
    printer = isl_printer_set_output_format(printer, ISL_FORMAT_C);
    printer =
        isl_ast_expr_op_type_set_print_name(printer, isl_ast_expr_op_min, PREFIX_MARK "LEAST_OF");
    printer =
        isl_ast_expr_op_type_set_print_name(printer, isl_ast_expr_op_max, PREFIX_MARK "MOST_OF");
    printer = isl_ast_expr_op_type_set_print_name(printer, isl_ast_expr_op_fdiv_q,
                                                  PREFIX_MARK "FLOOR_OF");
    printer = isl_printer_print_ast_expr(printer, expression);
    char *code = isl_printer_get_str(printer);
    isl_printer_free(printer);
    isl_ast_expr_free(expression);
    return code ? code : string_copy("");
}

char *function_code(const Sizes *sizes, isl_pw_aff *function)
{
    function = isl_pw_aff_intersect_params(isl_pw_aff_copy(function), isl_set_copy(sizes->assumed));
    if (isl_pw_aff_is_empty(function) == isl_bool_true) {
        isl_pw_aff_free(function);
        return string_copy("0");
    }
    isl_ast_build *build =
        isl_ast_build_from_context(isl_set_params(isl_pw_aff_domain(isl_pw_aff_copy(function))));
    char *code =
        expression_code(isl_ast_build_expr_from_pw_aff(build, isl_pw_aff_coalesce(function)));
    isl_ast_build_free(build);
    return code;
}

char *real_code(const Sizes *sizes, isl_pw_aff *function)
{
    char *code = function_code(sizes, function);
    char *real = string_format(strpbrk(code, "+-*/%?") ? "(double)(%s)" : "(double)%s", code);
    free(code);
    return real;
}

bool size_is_read(const NestSize *size)
{
    return node_is_harmless(size->node) || size->first_read[0] != INT64_MAX;
}

void assume_sizes_are_read(Sizes *sizes)
{
    for (const NestSize *it = sizes->at; it < sizes->at + sizes->count; it++)
        if (!node_is_harmless(it->node) && !assume_not_empty(sizes, isl_set_copy(it->is_read)))
            assume_empty(sizes, isl_set_copy(it->is_read));
}

/* What is assumed of the first sizes in the order, whatever the others are. */
static isl_set *assumed_of(const Sizes *sizes, const NestSize **order, size_t count)
{
    isl_set *values = isl_set_copy(sizes->assumed);
    for (size_t i = 0; i < sizes->count; i++)
        if (i >= count || !size_is_read(order[i]))
            values = without_size(sizes, values, order[i]);
    return isl_set_coalesce(isl_set_intersect(values, sizes_possible(sizes)));
}

/* Takes both sets. */
static void add_values(isl_set *known, isl_set *values, Text *guard)
{
    values = isl_set_coalesce(isl_set_gist(isl_set_compute_divs(values), isl_set_copy(known)));
    known = isl_set_align_params(known, isl_set_get_space(values));
    values = isl_set_align_params(values, isl_set_get_space(known));
    isl_ast_build *build = isl_ast_build_from_context(known);
    char *code = expression_code(isl_ast_build_expr_from_set(build, values));
    if (strcmp(code, "1") != 0)
        condition_add(guard, strstr(code, "||") ? "(%s)" : "%s", code);
    free(code);
    isl_ast_build_free(build);
}

static bool add_size(const Sizes *sizes, const NestSize **order, size_t index, Text *guard)
{
    const NestSize *size = order[index];
    isl_set *known = assumed_of(sizes, order, index);
    const bool is_safe =
        node_is_harmless(size->node) || isl_set_is_subset(known, size->is_read) == isl_bool_true;
    if (size->is_fixed) {
        char *code = size_in_c(size);
        condition_add(guard, "%s == %" PRId64, code, size->value);
        free(code);
        isl_set_free(known);
    } else {
        add_values(known, assumed_of(sizes, order, index + 1), guard);
    }
    return is_safe;
}

bool guard_sizes(const Sizes *sizes, bool harmless, Text *guard)
{
    const NestSize **order = sizes_in_order(sizes);
    bool ok = true;
    for (size_t i = 0; ok && i < sizes->count; i++)
        if (node_is_harmless(order[i]->node) == harmless && size_is_read(order[i]))
            ok = add_size(sizes, order, i, guard);
    free(order);
    return ok;
}

bool reads_unread_size(const Sizes *sizes, const char *code)
{
    bool reads = false;
    for (const NestSize *it = sizes->at; it < sizes->at + sizes->count; it++) {
        char *name = size_in_c(it);
        reads = reads || (!size_is_read(it) && !it->is_fixed && strstr(code, name));
        free(name);
    }
    return reads;
}

static void add_extreme(const Sizes *sizes, const ProductSum *sum, bool greatest, Text *guard)
{
    Text total = {0};
    for (const ProductTerm *it = sum->term; it < sum->term + sum->count; it++) {
        char *factor = real_code(sizes, greatest ? it->most : it->least),
             *size = real_code(sizes, it->size);
        if (strcmp(factor, "(double)0") != 0)
            text_add(&total, "%s%s * %s", total.length ? " + " : "", factor, size);
        free(size);
        free(factor);
    }
    const int64_t limit = (int64_t)1 << (sum->type.bits - sum->type.is_signed);
    if (total.length > 0)
        condition_add(guard, "%s %s %" PRId64 ".0", text_string(&total), greatest ? "<" : ">=",
                      greatest              ? limit
                      : sum->type.is_signed ? -limit
                                            : 0);
    text_free(&total);
}

void guard_products(const Sizes *sizes, const ProductSums *sums, Text *guard)
{
    for (const ProductSum *sum = sums->at; sum < sums->at + sums->count; sum++) {
        add_extreme(sizes, sum, false, guard);
        add_extreme(sizes, sum, true, guard);
    }
}
