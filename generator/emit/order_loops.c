#include "emit/order_loops.h"

#include "emit/lines.h"
#include "emit/template.h"
#include "kernels/operands.h"

#include <isl/ast.h>
#include <isl/ast_build.h>
#include <isl/id.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Text *text;
    const Problem *problem;
} LoopWriter;

/* Takes the expression. The caller frees the text, which is empty if isl has failed. */
static char *expression_code(isl_ast_expr *expression)
{
    if (!expression)
        return string_format("%s", "");
    isl_printer *printer = isl_printer_to_str(isl_ast_expr_get_ctx(expression));
    printer = isl_printer_set_output_format(printer, ISL_FORMAT_C);
    printer = isl_ast_expr_op_type_set_print_name(printer, isl_ast_expr_op_min, "tg_min");
    printer = isl_ast_expr_op_type_set_print_name(printer, isl_ast_expr_op_max, "tg_max");
    printer = isl_ast_expr_op_type_set_print_name(printer, isl_ast_expr_op_fdiv_q, "tg_floor_div");
    printer = isl_printer_print_ast_expr(printer, expression);
    char *code = isl_printer_get_str(printer);
    isl_printer_free(printer);
    isl_ast_expr_free(expression);
    return code ? code : string_format("%s", "");
}

static void bind_argument(Bindings *bindings, const char *key, isl_ast_expr *call, int axis)
{
    char *code = expression_code(isl_ast_expr_op_get_arg(call, 1 + axis));
    bind_format(bindings, key, "%s", code);
    free(code);
}

/* The statement's text, at the position that the call gives. The caller frees it. */
static char *statement_code(const Problem *problem, isl_ast_expr *call)
{
    const bool by_columns = problem_by_columns(problem, kernel_result(problem->kernel));
    Bindings bindings = {0};
    bind_argument(&bindings, "i", call, AXIS_I);
    bind_argument(&bindings, "j", call, AXIS_J);
    bind_argument(&bindings, "p", call, AXIS_P);
    bind_argument(&bindings, "line", call, by_columns ? AXIS_J : AXIS_I);
    bind_argument(&bindings, "place", call, by_columns ? AXIS_I : AXIS_J);
    bind_format(&bindings, "unfused", "%s", problem->exact_order ? "UNFUSED" : "");
    bind_format(&bindings, "divisor", "%s", problem->exact_order ? "DIVISOR" : "");
    char *name = expression_code(isl_ast_expr_op_get_arg(call, 0));
    const StatementCode *statement = problem_first_loops(problem)->code;
    while (statement->name && strcmp(statement->name, name) != 0)
        statement++;
    if (!statement->name)
        die("the statement '%s' has no C", name);
    char *code = template_render(statement->text, &bindings);
    free(name);
    bindings_free(&bindings);
    return code;
}

static void write_statement(const LoopWriter *writer, int depth, isl_ast_node *node)
{
    isl_ast_expr *call = isl_ast_node_user_get_expr(node);
    char *code = statement_code(writer->problem, call), *rest = code;
    for (const char *line; (line = string_cut(&rest, '\n'));) {
        const size_t indent = strspn(line, " ");
        code_line(writer->text, depth + (int)indent / 4, "%s", line + indent);
    }
    free(code);
    isl_ast_expr_free(call);
}

static void write_node(const LoopWriter *writer, int depth, isl_ast_node *node);

/* Takes the body, and puts it under `head`: between braces, unless it is one loop or one line. */
static void write_under(const LoopWriter *writer, int depth, const char *head, isl_ast_node *body)
{
    Text inner = {0};
    const bool is_loop = isl_ast_node_get_type(body) == isl_ast_node_for;
    write_node(&(LoopWriter){&inner, writer->problem}, depth + 1, body);
    const char *lines = text_string(&inner);
    const bool bare = is_loop ? !strchr(lines, '{') : strchr(lines, '\n') == strrchr(lines, '\n');
    code_line(writer->text, depth, "%s%s", head, bare ? "" : " {");
    text_add(writer->text, "%s", lines);
    if (!bare)
        text_line(writer->text, depth, "}");
    text_free(&inner);
}

static void write_loop(const LoopWriter *writer, int depth, isl_ast_node *node)
{
    char *iterator = expression_code(isl_ast_node_for_get_iterator(node)),
         *start = expression_code(isl_ast_node_for_get_init(node)),
         *condition = expression_code(isl_ast_node_for_get_cond(node)),
         *stride = expression_code(isl_ast_node_for_get_inc(node));
    const bool by_one = strcmp(stride, "1") == 0;
    char *head = string_format("for (int64_t %s = %s; %s; %s%s%s)", iterator, start, condition,
                               iterator, by_one ? "++" : " += ", by_one ? "" : stride);
    write_under(writer, depth, head, isl_ast_node_for_get_body(node));
    free(head);
    free(stride);
    free(condition);
    free(start);
    free(iterator);
}

static void write_choice(const LoopWriter *writer, int depth, isl_ast_node *node)
{
    char *condition = expression_code(isl_ast_node_if_get_cond(node));
    code_line(writer->text, depth, "if (%s) {", condition);
    free(condition);
    write_node(writer, depth + 1, isl_ast_node_if_get_then_node(node));
    if (isl_ast_node_if_has_else_node(node) == isl_bool_true) {
        text_line(writer->text, depth, "} else {");
        write_node(writer, depth + 1, isl_ast_node_if_get_else_node(node));
    }
    text_line(writer->text, depth, "}");
}

static void write_children(const LoopWriter *writer, int depth, isl_ast_node *node)
{
    isl_ast_node_list *children = isl_ast_node_block_get_children(node);
    for (int i = 0; i < isl_ast_node_list_size(children); i++)
        write_node(writer, depth, isl_ast_node_list_get_at(children, i));
    isl_ast_node_list_free(children);
}

/* Takes the node. A schedule that is a map makes no marks. */
static void write_node(const LoopWriter *writer, int depth, isl_ast_node *node)
{
    const enum isl_ast_node_type type = isl_ast_node_get_type(node);
    if (type == isl_ast_node_for)
        write_loop(writer, depth, node);
    else if (type == isl_ast_node_if)
        write_choice(writer, depth, node);
    else if (type == isl_ast_node_block)
        write_children(writer, depth, node);
    else if (type == isl_ast_node_user)
        write_statement(writer, depth, node);
    isl_ast_node_free(node);
}

/* Takes the schedule, which maps positions, named for their statements, to times. */
static bool write_schedule(const LoopWriter *writer, int depth, isl_union_map *schedule)
{
    if (!schedule)
        return false;
    isl_ast_build *build = isl_ast_build_alloc(isl_union_map_get_ctx(schedule));
    isl_ast_node *tree = isl_ast_build_node_from_schedule_map(build, schedule);
    const bool ok = tree != NULL;
    isl_ast_build_free(build);
    write_node(writer, depth, tree);
    return ok;
}

static isl_union_map *schedule_of(isl_ctx *ctx, const OrderPiece *piece, size_t count)
{
    isl_union_map *schedule = isl_union_map_empty_ctx(ctx);
    for (const OrderPiece *it = piece; it < piece + count; it++)
        schedule = isl_union_map_add_map(
            schedule,
            isl_map_set_tuple_name(isl_map_copy(it->placed), isl_dim_in, piece_statement(it)));
    return schedule;
}

/* The builder is slow on many clauses, so it is given only those that interleave. */
bool write_order_loops(Text *text, int depth, const Order *order, const Problem *problem)
{
    bool ok = true;
    for (size_t first = 0, count = 0; ok && first < order->count; first += count) {
        const OrderPiece *piece = &order->piece[first];
        count = pieces_interleaved(piece, order->count - first);
        if (first > 0)
            text_add(text, "\n");
        if (order->in_blocks && span_size(piece[count - 1].when) == 1 &&
            span_size(piece->when) == 1)
            text_line(text, depth, "/* Block %" PRId64 ". */", piece->when.first);
        ok = write_schedule(&(LoopWriter){text, problem}, depth,
                            schedule_of(order->ctx, piece, count));
    }
    return ok;
}

bool write_scaling_loops(Text *text, int depth, const Order *order, const Problem *problem)
{
    const bool by_columns = problem_by_columns(problem, kernel_result(problem->kernel));
    isl_union_map *times = isl_union_map_apply_range(
        isl_union_map_copy(order->scaling),
        map_from_format(order->ctx, "{ [i, j, p] -> [%s] }", by_columns ? "j, i" : "i, j"));
    OrderPiece piece = piece_create(isl_map_from_union_map(times), order->scaling);
    const bool ok =
        write_schedule(&(LoopWriter){text, problem}, depth, schedule_of(order->ctx, &piece, 1));
    piece_free(&piece);
    return ok;
}
