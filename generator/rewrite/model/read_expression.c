#include "base/memory.h"
#include "rewrite/model/read.h"

#include <stdlib.h>
#include <string.h>

/* These bound the recursion, and the work on a nest that is plainly something else. */
enum { DEEPEST_EXPRESSION = 100, LARGEST_TREE = 4000 };

static const struct {
    enum CXTypeKind kind;
    CType type;
} types[] = {
    {CXType_Char_S, {CLASS_INTEGER, "char", .is_signed = true}},
    {CXType_Char_U, {CLASS_INTEGER, "char", .is_signed = false}},
    {CXType_SChar, {CLASS_INTEGER, "signed char", .is_signed = true}},
    {CXType_UChar, {CLASS_INTEGER, "unsigned char", .is_signed = false}},
    {CXType_Short, {CLASS_INTEGER, "short", .is_signed = true}},
    {CXType_UShort, {CLASS_INTEGER, "unsigned short", .is_signed = false}},
    {CXType_Int, {CLASS_INTEGER, "int", .is_signed = true}},
    {CXType_UInt, {CLASS_INTEGER, "unsigned", .is_signed = false}},
    {CXType_Long, {CLASS_INTEGER, "long", .is_signed = true}},
    {CXType_ULong, {CLASS_INTEGER, "unsigned long", .is_signed = false}},
    {CXType_LongLong, {CLASS_INTEGER, "long long", .is_signed = true}},
    {CXType_ULongLong, {CLASS_INTEGER, "unsigned long long", .is_signed = false}},
    {CXType_Float, {CLASS_REAL, "float", .is_signed = true}},
    {CXType_Double, {CLASS_REAL, "double", .is_signed = true}},
    {CXType_ConstantArray, {.class = CLASS_ARRAY}},
    {CXType_VariableArray, {.class = CLASS_ARRAY}},
    {CXType_IncompleteArray, {.class = CLASS_ARRAY}},
    {CXType_Pointer, {.class = CLASS_POINTER}},
    {CXType_Record, {.class = CLASS_RECORD}},
};

bool read_type(const ScopReader *reader, CXCursor cursor, CType *type)
{
    CXType canonical = clang_getCanonicalType(clang_getCursorType(cursor));
    if (clang_isVolatileQualifiedType(canonical))
        return refuse(reader->refusal, cursor_line(cursor), "it accesses something volatile");
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (types[i].kind == canonical.kind) {
            *type = types[i].type;
            type->bits = type->name ? 8 * (int)clang_Type_getSizeOf(canonical) : 0;
            type->extent = clang_getArraySize(canonical);
            return true;
        }
    }
    char *name = string_from_clang(clang_getTypeSpelling(canonical));
    refusal_set(reader->refusal, cursor_line(cursor), "it has a value of type %s", name);
    free(name);
    return false;
}

const Node *reader_add(const ScopReader *reader, CXCursor at, Node node)
{
    node.line = cursor_line(at);
    const Node *added = tree_add(reader->tree, node);
    if (added->size > LARGEST_TREE)
        refusal_set(reader->refusal, node.line, "it is too large to be SYRK or Cholesky");
    return is_refused(reader->refusal) ? NULL : added;
}

static const Node *decline(const ScopReader *reader, CXCursor cursor, const char *format,
                           char *name)
{
    char *reason = string_format(format, name);
    refusal_set(reader->refusal, cursor_line(cursor), "%s", reason);
    free(reason);
    free(name);
    return NULL;
}

static const Node *read_unknown(const ScopReader *reader, CXCursor cursor)
{
    return decline(reader, cursor, "it has an expression that is not plain arithmetic (%s)",
                   string_from_clang(clang_getCursorKindSpelling(cursor.kind)));
}

static const Node *read_number(const ScopReader *reader, CXCursor cursor, Node node)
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

static const Node *read_variable(const ScopReader *reader, CXCursor cursor, Node node)
{
    Variable *variable = tree_variable(reader->tree, clang_getCursorReferenced(cursor));
    if (!variable->counting)
        variable->stray = cursor_line(cursor);
    if (variable->alias && !variable->counting)
        return reader_add(reader, cursor, (Node){NODE_CAST, node.type, .child = {variable->alias}});
    node.kind = NODE_VARIABLE;
    node.variable = variable;
    return reader_add(reader, cursor, node);
}

/* Its operands are the children of the cursor. */
static const Node *read_operands(ScopReader *reader, CXCursor cursor, NodeKind kind, Node node)
{
    Cursors operands = cursor_children(cursor);
    for (size_t i = 0; i < operands.count && i < COUNT_OF(node.child); i++)
        node.child[i] = read_expression(reader, operands.at[i]);
    free(operands.at);
    node.kind = kind;
    return reader_add(reader, cursor, node);
}

/* The decay of an array, and the reading of a value, change nothing that a tree holds. */
static const Node *read_cast(ScopReader *reader, CXCursor cursor, Node node)
{
    const Node *inner =
        read_expression(reader, cursor_child(cursor, cursor_child_count(cursor) - 1));
    node.implicit = cursor.kind != CXCursor_CStyleCastExpr;
    if (!inner || (inner->type.name == node.type.name && (node.implicit || node.type.name)))
        return inner;
    if (!inner->type.name || !node.type.name)
        return decline(reader, cursor, "it casts a pointer%s", string_copy(""));
    node.kind = NODE_CAST;
    node.child[0] = inner;
    return reader_add(reader, cursor, node);
}

/* `*p` is `p[0]`. */
static const Node *read_dereference(ScopReader *reader, CXCursor cursor, Node node)
{
    node.kind = NODE_INDEX;
    node.child[0] = read_expression(reader, cursor_child(cursor, 0));
    node.child[1] = reader_add(
        reader, cursor,
        (Node){NODE_NUMBER, {CLASS_INTEGER, "int", .bits = 32, .is_signed = true}, .integer = 0});
    return reader_add(reader, cursor, node);
}

static const Node *read_operator(ScopReader *reader, CXCursor cursor, Node node)
{
    bool unary = cursor.kind == CXCursor_UnaryOperator;
    if (unary && clang_getCursorUnaryOperatorKind(cursor) == CXUnaryOperator_Deref)
        return read_dereference(reader, cursor, node);
    node.text = string_from_clang(
        unary ? clang_getUnaryOperatorKindSpelling(clang_getCursorUnaryOperatorKind(cursor))
              : clang_getBinaryOperatorKindSpelling(clang_getCursorBinaryOperatorKind(cursor)));
    char *word = string_format(" %s ", node.text);
    bool known = strstr(unary ? " - ! " : " + - * / % << < <= > >= == != && || ", word) != NULL;
    free(word);
    if (!known)
        return decline(reader, cursor, "it uses the operator %s within an expression", node.text);
    if (!node.type.name)
        return decline(reader, cursor, "it applies %s to a pointer; use subscripts", node.text);
    return read_operands(reader, cursor, unary ? NODE_UNARY : NODE_BINARY, node);
}

static bool is_library_function(CXCursor function, const char *name, const char *stem)
{
    name += strncmp(name, "__builtin_", 10) == 0 ? 10 : 0;
    size_t length = strlen(stem);
    return function.kind == CXCursor_FunctionDecl && strncmp(name, stem, length) == 0 &&
           (!name[length] || strcmp(name + length, "f") == 0) &&
           clang_Cursor_isNull(clang_getCursorDefinition(function)) &&
           clang_getCursorLinkage(function) == CXLinkage_External;
}

static const Node *read_call(ScopReader *reader, CXCursor cursor, Node node)
{
    CXCursor function = cursor_named(cursor_child(cursor, 0));
    char *name = cursor_name(cursor);
    unsigned count = (unsigned)clang_Cursor_getNumArguments(cursor);
    bool root = count == 1 && is_library_function(function, name, "sqrt");
    if (!root && !(count == 3 && is_library_function(function, name, "fma")))
        return decline(reader, cursor, "it calls %s(), which may have effects", name);
    free(name);
    const Node *argument[3] = {0};
    for (unsigned i = 0; i < count; i++)
        argument[i] = read_expression(reader, clang_Cursor_getArgument(cursor, i));
    if (root)
        return reader_add(reader, cursor, (Node){NODE_ROOT, node.type, .child = {argument[0]}});
    for (unsigned i = 0; i < 2; i++)
        if (argument[i] && argument[i]->implicit)
            argument[i] = reader_add(
                reader, cursor, (Node){NODE_CAST, node.type, .child = {argument[i]->child[0]}});
    const Node *product = reader_add(reader, cursor,
                                     (Node){NODE_BINARY, node.type, .text = string_copy("*"),
                                            .child = {argument[0], argument[1]}});
    return reader_add(
        reader, cursor,
        (Node){NODE_BINARY, node.type, .text = string_copy("+"), .child = {product, argument[2]}});
}

static const Node *read_member(ScopReader *reader, CXCursor cursor, Node node)
{
    node.text = cursor_name(cursor);
    node.is_bit_field = clang_Cursor_isBitField(clang_getCursorReferenced(cursor));
    if (node.type.class == CLASS_REAL)
        return decline(reader, cursor,
                       "the member %s could lie inside the result; copy it to a variable",
                       node.text);
    if (*node.text && cursor_child_count(cursor) == 1)
        return read_operands(reader, cursor, NODE_MEMBER, node);
    free(node.text);
    return read_unknown(reader, cursor);
}

static const Node *read_typed(ScopReader *reader, CXCursor cursor, Node node)
{
    switch (cursor.kind) {
    case CXCursor_IntegerLiteral:
    case CXCursor_FloatingLiteral:
        return read_number(reader, cursor, node);
    case CXCursor_DeclRefExpr:
        return read_variable(reader, cursor, node);
    case CXCursor_MemberRefExpr:
        return read_member(reader, cursor, node);
    case CXCursor_ArraySubscriptExpr:
        return read_operands(reader, cursor, NODE_INDEX, node);
    case CXCursor_ConditionalOperator:
        return read_operands(reader, cursor, NODE_CHOICE, node);
    case CXCursor_UnaryOperator:
    case CXCursor_BinaryOperator:
        return read_operator(reader, cursor, node);
    case CXCursor_CallExpr:
        return read_call(reader, cursor, node);
    case CXCursor_ParenExpr:
        return read_expression(reader, cursor_child(cursor, 0));
    default:
        return cursor.kind == CXCursor_CStyleCastExpr || cursor_is_implicit_cast(cursor)
                   ? read_cast(reader, cursor, node)
                   : read_unknown(reader, cursor);
    }
}

const Node *read_expression(ScopReader *reader, CXCursor cursor)
{
    Node node = {0};
    if (reader->nesting == DEEPEST_EXPRESSION)
        refusal_set(reader->refusal, cursor_line(cursor), "an expression is nested too deeply");
    bool typed =
        cursor.kind != CXCursor_CallExpr || clang_getCursorType(cursor).kind != CXType_Void;
    if (is_refused(reader->refusal) || (typed && !read_type(reader, cursor, &node.type)))
        return NULL;
    reader->nesting++;
    const Node *result = read_typed(reader, cursor, node);
    reader->nesting--;
    return result;
}
