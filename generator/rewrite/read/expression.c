#include "base/memory.h"
#include "rewrite/read/reader.h"

#include <stdlib.h>
#include <string.h>

enum { DEEPEST_EXPRESSION = 100 };

static const Node *read_unknown(const TreeReader *reader, CXCursor cursor)
{
    char *kind = string_from_clang(clang_getCursorKindSpelling(cursor.kind));
    reader_decline(reader, cursor, "it has an expression that is not plain arithmetic (%s)", kind);
    free(kind);
    return NULL;
}

static const Node *read_number(const TreeReader *reader, CXCursor cursor, Node node)
{
    node.kind = NODE_NUMBER;
    if (node.type.class == CLASS_INTEGER)
        return cursor_integer(cursor, &node.integer) ? reader_add(reader, cursor, node)
                                                     : read_unknown(reader, cursor);
    CXEvalResult result = clang_Cursor_Evaluate(cursor);
    if (!result)
        return read_unknown(reader, cursor);
    node.real = clang_EvalResult_getAsDouble(result);
    clang_EvalResult_dispose(result);
    return reader_add(reader, cursor, node);
}

static const Node *read_variable(TreeReader *reader, CXCursor cursor, Node node)
{
    node.kind = NODE_VARIABLE;
    node.line = cursor_line(cursor);
    node.declared = clang_getCursorType(cursor);
    node.variable = tree_variable(reader->tree, clang_getCursorReferenced(cursor), reader->call);
    if (node.type.class == CLASS_REAL)
        return reader_add(reader, cursor, node);
    const Node *value = value_now(reader, node);
    if (value != &unknown_value)
        return value;
    return reader_decline(reader, cursor,
                          "%s is read where the loops' counters do not tell its value; give it one "
                          "step in each iteration, or compute it from them",
                          node.variable->name);
}

static bool read_two(TreeReader *reader, CXCursor cursor, Node *node)
{
    for (size_t i = 0; i < 2; i++)
        node->child[i] = read_expression(reader, cursor_child(cursor, i));
    return !is_refused(reader->refusal);
}

static const Node *read_subscript(TreeReader *reader, CXCursor cursor, Node node)
{
    if (!read_two(reader, cursor, &node))
        return NULL;
    const bool swapped = node_is_address(node.child[1]);
    return reader_add(
        reader, cursor,
        (Node){NODE_INDEX, node.type, .child = {node.child[swapped], node.child[!swapped]}});
}

/* The decay of an array, and the reading of a value, change nothing that a tree holds. */
static const Node *read_cast(TreeReader *reader, CXCursor cursor, Node node)
{
    CXCursor operand = cursor_child(cursor, cursor_child_count(cursor) - 1);
    const Node *inner = read_expression(reader, operand);
    node.implicit = cursor_is_implicit_cast(cursor);
    if (!inner || (inner->type.name == node.type.name && node.type.name))
        return inner;
    if (!inner->type.name || !node.type.name)
        return types_point_alike(clang_getCursorType(cursor), clang_getCursorType(operand))
                   ? inner
                   : reader_decline(reader, cursor,
                                    "it converts a pointer; do that before the nest");
    node.kind = NODE_CAST;
    node.child[0] = inner;
    return reader_add(reader, cursor, node);
}

/* `*p` is `p[0]`. */
static const Node *read_dereference(TreeReader *reader, CXCursor cursor, Node node)
{
    node.kind = NODE_INDEX;
    node.child[0] = read_expression(reader, cursor_child(cursor, 0));
    node.child[1] = tree_number(reader->tree, 0, cursor_line(cursor));
    return reader_add(reader, cursor, node);
}

/* `&p[i]` is `p + i`. */
static const Node *read_address(TreeReader *reader, CXCursor cursor, Node node)
{
    const Node *element = read_expression(reader, cursor_child(cursor, 0));
    if (!element || element->kind != NODE_INDEX || !cursor_is_element(cursor_child(cursor, 0)))
        return reader_decline(reader, cursor,
                              "it takes the address of something that is no element");
    return tree_binary(reader->tree, node.type, element->child[0], "+", element->child[1]);
}

static const Node *read_unary(TreeReader *reader, CXCursor cursor, Node node)
{
    const enum CXUnaryOperatorKind kind = clang_getCursorUnaryOperatorKind(cursor);
    if (cursor_is_step(cursor))
        return read_step(reader, cursor);
    switch (kind) {
    case CXUnaryOperator_Deref:
        return read_dereference(reader, cursor, node);
    case CXUnaryOperator_AddrOf:
        return read_address(reader, cursor, node);
    case CXUnaryOperator_Plus:
    case CXUnaryOperator_Extension:
        return read_expression(reader, cursor_child(cursor, 0));
    case CXUnaryOperator_Minus:
    case CXUnaryOperator_Not:
    case CXUnaryOperator_LNot:
        node.kind = NODE_UNARY;
        node.child[0] = read_expression(reader, cursor_child(cursor, 0));
        node.text = string_from_clang(clang_getUnaryOperatorKindSpelling(kind));
        return reader_add(reader, cursor, node);
    default:
        return read_unknown(reader, cursor);
    }
}

static const Node *read_binary(TreeReader *reader, CXCursor cursor, Node node)
{
    const enum CXBinaryOperatorKind kind = clang_getCursorBinaryOperatorKind(cursor);
    const bool compares = CXBinaryOperator_LT <= kind && kind <= CXBinaryOperator_NE;
    if (kind < CXBinaryOperator_Mul || kind > CXBinaryOperator_LOr || kind == CXBinaryOperator_Cmp)
        return reader_decline(reader, cursor,
                              "it has an assignment or a comma within an expression; make that a "
                              "statement of its own");
    node.kind = NODE_BINARY;
    node.text = string_from_clang(clang_getBinaryOperatorKindSpelling(kind));
    if (node_is_conditional(&node))
        return read_conditional(reader, cursor, node);
    reader->comparisons += compares;
    read_two(reader, cursor, &node);
    reader->comparisons -= compares;
    const Node *read = reader_add(reader, cursor, node);
    return read && compares ? settle_comparison(reader, cursor, read) : read;
}

static const Node *this_pointer(const TreeReader *reader, CXCursor at)
{
    if (reader->call)
        return reader_decline(reader, at, "this helper uses a member of its own object");
    Variable *variable = tree_variable(reader->tree, clang_getNullCursor(), 0);
    return reader_add(reader, at,
                      (Node){NODE_VARIABLE, {.class = CLASS_POINTER}, .variable = variable});
}

/* In a method, a member may have no object before it. */
static const Node *read_member(TreeReader *reader, CXCursor cursor, Node node)
{
    CXCursor member = clang_getCursorReferenced(cursor), owner = cursor_child(cursor, 0);
    const size_t children = cursor_child_count(cursor);
    if (member.kind != CXCursor_FieldDecl || children > 1 ||
        (children == 1 && !clang_isExpression(owner.kind)) || !cursor_has_name(member))
        return read_unknown(reader, cursor);
    node.kind = NODE_MEMBER;
    node.declared = clang_getCursorType(cursor);
    node.is_bit_field = clang_Cursor_isBitField(member);
    node.child[0] = children ? read_expression(reader, owner) : this_pointer(reader, cursor);
    node.text = cursor_name(cursor);
    return reader_add(reader, cursor, node);
}

static const Node *read_typed(TreeReader *reader, CXCursor cursor, Node node)
{
    switch (cursor.kind) {
    case CXCursor_IntegerLiteral:
    case CXCursor_FloatingLiteral:
    case CXCursor_CXXBoolLiteralExpr:
        return read_number(reader, cursor, node);
    case CXCursor_DeclRefExpr:
        return read_variable(reader, cursor, node);
    case CXCursor_CXXThisExpr:
        return this_pointer(reader, cursor);
    case CXCursor_MemberRefExpr:
        return read_member(reader, cursor, node);
    case CXCursor_ArraySubscriptExpr:
        return read_subscript(reader, cursor, node);
    case CXCursor_ConditionalOperator:
        node.kind = NODE_CHOICE;
        return read_conditional(reader, cursor, node);
    case CXCursor_UnaryOperator:
        return read_unary(reader, cursor, node);
    case CXCursor_BinaryOperator:
    case CXCursor_CompoundAssignOperator:
        return read_binary(reader, cursor, node);
    case CXCursor_CallExpr:
        return read_call(reader, cursor, node);
    case CXCursor_ParenExpr:
        return read_expression(reader, cursor_child(cursor, 0));
    case CXCursor_CStyleCastExpr:
    case CXCursor_CXXStaticCastExpr:
    case CXCursor_CXXFunctionalCastExpr:
        return read_cast(reader, cursor, node);
    case CXCursor_InitListExpr:
        if (node.type.name && cursor_child_count(cursor) == 0)
            return reader_add(reader, cursor, (Node){NODE_NUMBER, .type = node.type});
        return node.type.name && cursor_child_count(cursor) == 1 ? read_cast(reader, cursor, node)
                                                                 : read_unknown(reader, cursor);
    default:
        return cursor_is_implicit_cast(cursor) ? read_cast(reader, cursor, node)
                                               : read_unknown(reader, cursor);
    }
}

const Node *read_expression(TreeReader *reader, CXCursor cursor)
{
    Node node = {0};
    if (reader->nesting == DEEPEST_EXPRESSION)
        refusal_set(reader->refusal, cursor_line(cursor), "an expression is nested too deeply");
    if (is_refused(reader->refusal) || !read_type(reader, cursor, &node.type))
        return NULL;
    reader->nesting++;
    const Node *result = read_typed(reader, cursor, node);
    reader->nesting--;
    return is_refused(reader->refusal) ? NULL : result;
}
