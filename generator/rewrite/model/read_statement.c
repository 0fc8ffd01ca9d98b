#include "base/memory.h"
#include "rewrite/model/read.h"

#include <stdlib.h>
#include <string.h>

/* The first clause of a loop gives its counter a start, and may do more. */
typedef struct {
    Variable *counter;
    const Node *start;
} Header;

static const Node *read_statement(ScopReader *reader, CXCursor cursor, Header *header);

static const Node *decline(const ScopReader *reader, CXCursor cursor, const char *reason)
{
    refusal_set(reader->refusal, cursor_line(cursor), "%s", reason);
    return NULL;
}

static const Node *read_each(ScopReader *reader, const CXCursor *cursor, size_t count,
                             Header *header)
{
    const Node *all = NULL;
    for (size_t i = 0; i < count && !is_refused(reader->refusal); i++) {
        const Node *next = read_statement(reader, cursor[i], header);
        all = all && next
                  ? reader_add(reader, cursor[i], (Node){NODE_SEQUENCE, .child = {all, next}})
              : all ? all
                    : next;
    }
    return all;
}

static const Node *read_children(ScopReader *reader, CXCursor cursor, Header *header)
{
    Cursors parts = cursor_children(cursor);
    const Node *all = read_each(reader, parts.at, parts.count, header);
    free(parts.at);
    return all;
}

/* `x = c ? a : b` becomes two assignments. */
static const Node *assign(ScopReader *reader, CXCursor at, const Node *target, const Node *value)
{
    if (!target || !value)
        return NULL;
    if (target->type.class != CLASS_REAL)
        return decline(reader, at,
                       "it assigns to an integer or a pointer, outside a loop's header");
    if (target->kind != NODE_VARIABLE && target->kind != NODE_INDEX)
        return decline(reader, at, "it assigns to a member of a structure");
    if (target->kind == NODE_VARIABLE)
        target->variable->written = true;
    const Node *choice = value->kind == NODE_CAST && value->implicit ? value->child[0] : value;
    if (choice->kind != NODE_CHOICE || node_is_invariant(choice))
        return reader_add(reader, at, (Node){NODE_ASSIGN, .child = {target, value}});
    return reader_add(
        reader, at,
        (Node){NODE_IF, .child = {choice->child[0], assign(reader, at, target, choice->child[1]),
                                  assign(reader, at, target, choice->child[2])}});
}

/* The operator that `x += y` or `x++` applies, or 0 for any other expression. */
static char operator_of_update(CXCursor cursor)
{
    if (cursor.kind == CXCursor_CompoundAssignOperator) {
        char *spelling = string_from_clang(
            clang_getBinaryOperatorKindSpelling(clang_getCursorBinaryOperatorKind(cursor)));
        char symbol = (char)(strchr("+-*/", *spelling) ? *spelling : 0);
        free(spelling);
        return symbol;
    }
    switch (clang_getCursorUnaryOperatorKind(cursor)) {
    case CXUnaryOperator_PreInc:
    case CXUnaryOperator_PostInc:
        return '+';
    case CXUnaryOperator_PreDec:
    case CXUnaryOperator_PostDec:
        return '-';
    default:
        return 0;
    }
}

static bool is_assignment(CXCursor cursor)
{
    return cursor_is_operator(cursor, CXBinaryOperator_Assign) || operator_of_update(cursor);
}

/* What an assignment of any form stores in `target`. */
static const Node *read_stored(ScopReader *reader, CXCursor cursor, const Node *target)
{
    char symbol = operator_of_update(cursor);
    if (!target)
        return NULL;
    const Node *operand =
        cursor.kind == CXCursor_UnaryOperator
            ? reader_add(reader, cursor, (Node){NODE_NUMBER, target->type, .integer = 1, .real = 1})
            : read_expression(reader, cursor_child(cursor, 1));
    if (!symbol)
        return operand;
    return reader_add(reader, cursor,
                      (Node){NODE_BINARY, target->type, .text = string_format("%c", symbol),
                             .child = {target, operand}});
}

static const Node *read_assignment(ScopReader *reader, CXCursor cursor, Header *header)
{
    CXCursor left = cursor_child(cursor, 0);
    if (header && !header->start && !operator_of_update(cursor) &&
        clang_equalCursors(cursor_named(left), header->counter->declaration)) {
        header->start = read_expression(reader, cursor_child(cursor, 1));
        return NULL;
    }
    const Node *target = read_expression(reader, left);
    return assign(reader, cursor, target, read_stored(reader, cursor, target));
}

static const Node *read_declaration(ScopReader *reader, CXCursor cursor, Header *header)
{
    Node target = {NODE_VARIABLE, .variable = tree_variable(reader->tree, cursor)};
    if (!read_type(reader, cursor, &target.type))
        return NULL;
    if (!target.type.name || clang_Cursor_hasVarDeclGlobalStorage(cursor) ||
        clang_Cursor_hasAttrs(cursor))
        return decline(reader, cursor, "it declares something other than a plain number");
    target.variable->local = true;
    CXCursor initialiser = clang_Cursor_getVarDeclInitializer(cursor);
    if (clang_Cursor_isNull(initialiser))
        return NULL;
    const Node *value = read_expression(reader, initialiser);
    if (target.type.class == CLASS_REAL)
        return assign(reader, cursor, reader_add(reader, cursor, target), value);
    if (header && header->counter == target.variable)
        header->start = value;
    else
        target.variable->alias = value;
    return NULL;
}

/* The variable that the last clause of a loop steps, or null. */
static Variable *find_counter(const ScopReader *reader, CXCursor loop)
{
    CXCursor step = cursor_bare(cursor_child(loop, 2));
    if (cursor_child_count(loop) != 4 || !is_assignment(step))
        return NULL;
    CXCursor declaration = cursor_named(cursor_child(step, 0));
    return clang_Cursor_isNull(declaration) ? NULL : tree_variable(reader->tree, declaration);
}

static const Node *read_iterations(ScopReader *reader, CXCursor cursor, const Header *header)
{
    Node loop = {NODE_LOOP, .variable = header->counter, .child = {header->start}};
    CXCursor step = cursor_bare(cursor_child(cursor, 2));
    loop.variable->counting = loop.variable->is_counter = loop.variable->written = true;
    if (++reader->loops > reader->tree->depth)
        reader->tree->depth = reader->loops;
    const Node *counter = read_expression(reader, cursor_child(step, 0));
    loop.type = counter ? counter->type : loop.type;
    if (loop.type.class != CLASS_INTEGER)
        return decline(reader, cursor, "this loop's counter is not an integer");
    loop.child[1] = read_expression(reader, cursor_child(cursor, 1));
    loop.child[2] = read_stored(reader, step, counter);
    loop.child[3] = read_statement(reader, cursor_child(cursor, 3), NULL);
    reader->loops--;
    loop.variable->counting = false;
    return reader_add(reader, cursor, loop);
}

static const Node *read_loop(ScopReader *reader, CXCursor cursor)
{
    Header header = {find_counter(reader, cursor), NULL};
    const Node *before =
        header.counter ? read_statement(reader, cursor_child(cursor, 0), &header) : NULL;
    if (!header.start)
        return decline(reader, cursor, "this loop does not start, test and step one counter");
    if (header.counter->counting)
        return decline(reader, cursor, "this loop changes the counter of one around it");
    if (reader->loops == DEEPEST_LOOP)
        return decline(reader, cursor, "its loops are nested too deeply");
    const Node *loop = read_iterations(reader, cursor, &header);
    return reader_add(reader, cursor, (Node){NODE_SEQUENCE, .child = {before, loop}});
}

static const Node *read_if(ScopReader *reader, CXCursor cursor)
{
    Node node = {NODE_IF, .child = {read_expression(reader, cursor_child(cursor, 0))}};
    for (size_t i = 1; i < cursor_child_count(cursor); i++)
        node.child[i] = read_statement(reader, cursor_child(cursor, i), NULL);
    return reader_add(reader, cursor, node);
}

static const Node *read_expression_statement(ScopReader *reader, CXCursor cursor, Header *header)
{
    if (cursor_is_operator(cursor, CXBinaryOperator_Comma))
        return read_children(reader, cursor, header);
    if (is_assignment(cursor))
        return read_assignment(reader, cursor, header);
    read_expression(reader, cursor);
    return decline(reader, cursor, "this statement is not an assignment");
}

/* Null is a statement that does nothing, unless something has been refused. */
static const Node *read_statement(ScopReader *reader, CXCursor cursor, Header *header)
{
    cursor = cursor_without_hints(cursor);
    if (is_refused(reader->refusal) || cursor.kind == CXCursor_NullStmt)
        return NULL;
    switch (cursor.kind) {
    case CXCursor_CompoundStmt:
    case CXCursor_DeclStmt:
        return read_children(reader, cursor, header);
    case CXCursor_VarDecl:
        return read_declaration(reader, cursor, header);
    case CXCursor_ForStmt:
        return read_loop(reader, cursor);
    case CXCursor_IfStmt:
        return read_if(reader, cursor);
    case CXCursor_ReturnStmt:
    case CXCursor_BreakStmt:
    case CXCursor_ContinueStmt:
    case CXCursor_GotoStmt:
        return decline(reader, cursor, "it can leave a loop early");
    default:
        return clang_isExpression(cursor.kind)
                   ? read_expression_statement(reader, cursor_bare(cursor), header)
                   : decline(reader, cursor, "this is not a for loop, an if or an assignment");
    }
}

bool tree_read(const Nest *nest, Tree *tree, Refusal *refusal)
{
    *tree = (Tree){0};
    ScopReader reader = {.tree = tree, .refusal = refusal};
    tree->root =
        read_each(&reader, nest->siblings.at + nest->first, nest->last - nest->first, NULL);
    for (size_t i = 0; i < tree->variable_count; i++) {
        const Variable *variable = tree->variable[i];
        if (variable->is_counter && variable->stray)
            refusal_set(refusal, variable->stray, "%s is read outside the loop that it counts",
                        variable->name);
    }
    return !is_refused(refusal);
}
