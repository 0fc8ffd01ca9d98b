#include "emit/loops.h"

#include "base/memory.h"
#include "base/polyhedra.h"
#include "emit/names.h"

#include <isl/ast_build.h>
#include <isl/id.h>
#include <isl/printer.h>
#include <isl/set.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Text text;
    Bindings *bindings;
} Writer;

/* Takes `expression`. */
static void write_expression(Writer *writer, isl_ast_expr *expression)
{
    if (!expression)
        return;
    isl_printer *printer = isl_printer_to_str(isl_ast_expr_get_ctx(expression));
    printer = isl_printer_set_output_format(printer, ISL_FORMAT_C);
    printer = isl_ast_expr_op_type_set_print_name(printer, isl_ast_expr_op_min, "tg_min");
    printer = isl_ast_expr_op_type_set_print_name(printer, isl_ast_expr_op_max, "tg_max");
    printer = isl_ast_expr_op_type_set_print_name(printer, isl_ast_expr_op_fdiv_q, "tg_floor_div");
    printer = isl_printer_print_ast_expr(printer, expression);
    char *text = isl_printer_get_str(printer);
    text_add(&writer->text, "%s", text ? text : "");
    free(text);
    isl_printer_free(printer);
    isl_ast_expr_free(expression);
}

static const Primitive *called_primitive(isl_ast_expr *call)
{
    isl_ast_expr *callee = isl_ast_expr_op_get_arg(call, 0);
    isl_id *id = isl_ast_expr_id_get_id(callee);
    const Primitive *found = primitive_named(isl_id_get_name(id));
    isl_id_free(id);
    isl_ast_expr_free(callee);
    return found;
}

static void write_call(Writer *writer, isl_ast_node *node, int depth)
{
    isl_ast_expr *call = isl_ast_node_user_get_expr(node);
    const Primitive *primitive = called_primitive(call);
    const char *span = primitive->tiled ? "cut" : "range";
    int arity = primitive->tiled ? 3 : 2;
    text_add(&writer->text, "%*s%s(job", 4 * depth, "", primitive->function);
    for (int i = 0; i < primitive->spans * arity; i++) {
        text_add(&writer->text, ", %s%s", i % arity ? "" : span, i % arity ? "" : "(");
        write_expression(writer, isl_ast_expr_op_get_arg(call, i + 1));
        text_add(&writer->text, "%s", i % arity == arity - 1 ? ")" : "");
    }
    text_add(&writer->text, ");\n");
    bind_flag(writer->bindings, primitive->function, true);
    bind_flag(writer->bindings, span, true);
    isl_ast_expr_free(call);
}

static void write_node(Writer *writer, isl_ast_node *node, int depth);

/* Ends the line that opens a loop or a branch, and writes its body, which it takes. */
static void write_body(Writer *writer, isl_ast_node *body, int depth)
{
    bool simple = isl_ast_node_get_type(body) == isl_ast_node_user;
    text_add(&writer->text, "%s\n", simple ? "" : " {");
    write_node(writer, body, depth + 1);
    if (!simple)
        text_line(&writer->text, depth, "}");
}

static void write_loop(Writer *writer, isl_ast_node *node, int depth)
{
    text_add(&writer->text, "%*sfor (int64_t ", 4 * depth, "");
    write_expression(writer, isl_ast_node_for_get_iterator(node));
    text_add(&writer->text, " = ");
    write_expression(writer, isl_ast_node_for_get_init(node));
    text_add(&writer->text, "; ");
    write_expression(writer, isl_ast_node_for_get_cond(node));
    text_add(&writer->text, " && !job->status; ");
    write_expression(writer, isl_ast_node_for_get_iterator(node));
    text_add(&writer->text, " += ");
    write_expression(writer, isl_ast_node_for_get_inc(node));
    text_add(&writer->text, ")");
    write_body(writer, isl_ast_node_for_get_body(node), depth);
}

static void write_branch(Writer *writer, isl_ast_node *node, int depth)
{
    text_add(&writer->text, "%*sif (", 4 * depth, "");
    write_expression(writer, isl_ast_node_if_get_cond(node));
    text_add(&writer->text, ")");
    if (isl_ast_node_if_has_else_node(node) != isl_bool_true) {
        write_body(writer, isl_ast_node_if_get_then_node(node), depth);
        return;
    }
    text_add(&writer->text, " {\n");
    write_node(writer, isl_ast_node_if_get_then_node(node), depth + 1);
    text_line(&writer->text, depth, "} else {");
    write_node(writer, isl_ast_node_if_get_else_node(node), depth + 1);
    text_line(&writer->text, depth, "}");
}

static void write_block(Writer *writer, isl_ast_node *node, int depth)
{
    isl_ast_node_list *children = isl_ast_node_block_get_children(node);
    for (int i = 0; i < isl_ast_node_list_size(children); i++)
        write_node(writer, isl_ast_node_list_get_at(children, i), depth);
    isl_ast_node_list_free(children);
}

/* Takes `node`. */
static void write_node(Writer *writer, isl_ast_node *node, int depth)
{
    enum isl_ast_node_type type = isl_ast_node_get_type(node);
    if (type == isl_ast_node_for)
        write_loop(writer, node, depth);
    else if (type == isl_ast_node_if)
        write_branch(writer, node, depth);
    else if (type == isl_ast_node_block)
        write_block(writer, node, depth);
    else if (type == isl_ast_node_user)
        write_call(writer, node, depth);
    isl_ast_node_free(node);
}

static isl_ast_node *build_loops(isl_ctx *ctx, const Uses *uses)
{
    char *box = uses_box(uses, 0, uses->count);
    isl_set *context = isl_set_read_from_str(ctx, box);
    free(box);
    isl_union_map *times = isl_union_map_read_from_str(ctx, uses->nest);
    isl_id_list *iterators = isl_id_list_alloc(ctx, COUNT_OF(uses->iterator));
    for (size_t i = 0; i < COUNT_OF(uses->iterator); i++)
        iterators = isl_id_list_add(iterators, isl_id_alloc(ctx, uses->iterator[i], NULL));
    isl_ast_build *build =
        isl_ast_build_set_iterators(isl_ast_build_from_context(context), iterators);
    isl_ast_node *node = isl_ast_build_node_from_schedule_map(build, times);
    isl_ast_build_free(build);
    return node;
}

bool bind_nest(Bindings *bindings, const char *key, const Uses *uses, Error *error)
{
    if (uses->count == 0)
        return true;
    isl_ctx *ctx = quiet_context();
    Writer writer = {.bindings = bindings};
    write_node(&writer, build_loops(ctx, uses), 1);
    bool ok = isl_ctx_last_error(ctx) == isl_error_none ||
              fail(error, STATUS_SYSTEM, "isl could not build the loops");
    isl_ctx_free(ctx);
    Text body = {0};
    for (size_t i = 0; i < COUNT_OF(uses->parameter); i++)
        if (!code_mentions(text_string(&writer.text), uses->parameter[i]))
            text_line(&body, 1, "(void)%s;", uses->parameter[i]);
    text_add(&body, "%s", text_string(&writer.text));
    text_free(&writer.text);
    bind_text(bindings, key, &body);
    return ok;
}
