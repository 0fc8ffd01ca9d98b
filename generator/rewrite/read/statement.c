#include "base/memory.h"
#include "rewrite/read/reader.h"

#include <stdlib.h>
#include <string.h>

static const Node *read_children(TreeReader *reader, CXCursor cursor)
{
    Cursors parts = cursor_children(cursor);
    const Node *all = read_statements(reader, parts.at, parts.count);
    free(parts.at);
    return all;
}

static const Node *find_choice(const Node *value)
{
    if (!value || value->type.class != CLASS_REAL || value->kind == NODE_INDEX ||
        node_is_invariant(value))
        return NULL;
    if (value->kind == NODE_CHOICE)
        return value;
    const Node *left = find_choice(value->child[0]);
    return left ? left : find_choice(value->child[1]);
}

/* `x = y + (c ? a : b)` becomes two assignments. */
static const Node *assign_real(TreeReader *reader, CXCursor at, const Node *target,
                               const Node *value)
{
    if (!target || !value)
        return NULL;
    const bool is_scalar = target->kind == NODE_VARIABLE;
    if (is_scalar ? cursor_is_reference(target->variable->declaration) : target->kind != NODE_INDEX)
        return reader_decline(reader, at, "it assigns to a member or a reference; use a variable");
    if (is_scalar ? reader->call && !target->variable->call : reader->may_not_store)
        return reader_decline(reader, at, "this helper changes more than its own variables");
    if (is_scalar)
        target->variable->written = true;
    const Node *choice = find_choice(value);
    if (!choice)
        return reader_add(reader, at, (Node){NODE_ASSIGN, .child = {target, value}});
    Node either = {NODE_IF, .child = {choice->child[0]}};
    for (size_t i = 1; i < 3 && !is_refused(reader->refusal); i++)
        either.child[i] = assign_real(reader, at, target,
                                      tree_replace(reader->tree, value, choice, choice->child[i]));
    return reader_add(reader, at, either);
}

/* What `x += y` and its like store in x. */
static const Node *updated(const TreeReader *reader, CXCursor cursor, const Node *before,
                           const Node *operand)
{
    if (!before || !operand)
        return NULL;
    char *symbol = string_from_clang(
        clang_getBinaryOperatorKindSpelling(clang_getCursorBinaryOperatorKind(cursor)));
    symbol[strlen(symbol) - 1] = '\0';
    if (before->type.class == CLASS_REAL || operand->type.class != CLASS_REAL)
        return reader_add(
            reader, cursor,
            (Node){NODE_BINARY, before->type, .text = symbol, .child = {before, operand}});
    free(symbol);
    return reader_decline(reader, cursor, "it sums real numbers in an integer");
}

static bool have_one_type(CXCursor a, CXCursor b)
{
    return clang_equalTypes(clang_getCanonicalType(clang_getCursorType(a)),
                            clang_getCanonicalType(clang_getCursorType(b)));
}

/* `x = y = z` stores in y, and then copies that to x. */
static const Node *read_real_assignment(TreeReader *reader, CXCursor cursor, const Node **target)
{
    const CXCursor right = cursor_child(cursor, 1), inner = cursor_bare(right);
    const Node *first = NULL, *value = NULL;
    *target = read_expression(reader, cursor_child(cursor, 0));
    if (cursor_is_assignment(inner) && !cursor_is_step(inner) && have_one_type(cursor, inner))
        first = read_real_assignment(reader, inner, &value);
    else
        value = read_expression(reader, right);
    if (cursor.kind == CXCursor_CompoundAssignOperator)
        value = updated(reader, cursor, *target, value);
    return tree_sequence(reader->tree, first, assign_real(reader, cursor, *target, value));
}

/* A flag that takes the outcome of a test, as in `ok = ok && s > 0`, must stay as it is. */
static const Node *read_index_assignment(TreeReader *reader, CXCursor cursor, CType type)
{
    CXCursor left = cursor_child(cursor, 0);
    Variable *variable = reader_variable(reader, left);
    const int tests = reader->tests;
    const Node *operand = read_expression(reader, cursor_child(cursor, 1)), *value = operand;
    if (cursor.kind == CXCursor_CompoundAssignOperator)
        value = updated(reader, cursor, read_expression(reader, left), operand);
    if (!value)
        return NULL;
    if (variable && reader->tests > tests && variable->value != &unknown_value) {
        const Node *same =
            tree_binary(reader->tree, exact_type, value, "==", read_expression(reader, left));
        return reader_add(reader, cursor, (Node){NODE_ASSUME, .child = {same}});
    }
    value_set(reader, cursor, variable, tree_cast(reader->tree, type, value));
    return reader_add(reader, cursor, (Node){NODE_EVALUATE, .child = {operand}});
}

static const Node *read_assignment(TreeReader *reader, CXCursor cursor)
{
    CType type;
    if (!read_type(reader, cursor_child(cursor, 0), &type))
        return NULL;
    if (type.class == CLASS_RECORD)
        return reader_decline(reader, cursor, "it assigns a whole structure");
    return type.class == CLASS_REAL ? read_real_assignment(reader, cursor, &(const Node *){NULL})
                                    : read_index_assignment(reader, cursor, type);
}

/* A parameter that is declared as an array is a pointer. */
const Node *reader_declare(TreeReader *reader, CXCursor declaration, const Node *value)
{
    Node name = {NODE_VARIABLE, .variable = tree_variable(reader->tree, declaration, reader->call)};
    if (!read_type(reader, declaration, &name.type))
        return NULL;
    if (name.type.class == CLASS_RECORD || !cursor_is_automatic(declaration) ||
        clang_Cursor_hasAttrs(declaration) || cursor_has_variable_rows(declaration) ||
        (name.type.class == CLASS_ARRAY && declaration.kind != CXCursor_ParmDecl))
        return reader_decline(reader, declaration,
                              "it declares something other than a plain number or pointer");
    name.variable->local = true;
    if (value && (value->type.class == CLASS_REAL) != (name.type.class == CLASS_REAL))
        return reader_decline(reader, declaration, "this parameter's argument has another type");
    if (name.type.class == CLASS_REAL)
        return assign_real(reader, declaration, reader_add(reader, declaration, name), value);
    name.variable->value = value ? tree_cast(reader->tree, name.type, value) : &unknown_value;
    return NULL;
}

static const Node *read_declaration(TreeReader *reader, CXCursor cursor)
{
    CXCursor initialiser = clang_Cursor_getVarDeclInitializer(cursor);
    reader_declare(reader, cursor, NULL);
    return clang_Cursor_isNull(initialiser)
               ? NULL
               : reader_declare(reader, cursor, read_expression(reader, initialiser));
}

/* Statements, of which the last may be a `continue` that is then left off. */
typedef struct {
    const CXCursor *at;
    size_t count;
    bool ends_iteration;
} Branch;

static const Node *read_branch(TreeReader *reader, Branch branch);

static bool branch_leaves(Branch branch)
{
    return branch.count > 0 && cursor_leaves(branch.at[branch.count - 1]);
}

static void leave_out_branch(const TreeReader *reader, Branch branch)
{
    for (size_t i = 0; i < branch.count; i++)
        reader_leave_out(reader, branch.at[i]);
}

static const Node *read_both(TreeReader *reader, CXCursor cursor, const Node *condition,
                             const Branch branch[2])
{
    Values before = values_save(reader->tree);
    Node node = {NODE_IF, .child = {condition, read_branch(reader, branch[0])}};
    Values after = values_save(reader->tree);
    values_restore(reader->tree, &before);
    node.child[2] = read_branch(reader, branch[1]);
    values_merge(reader->tree, &after);
    free(before.of);
    free(after.of);
    return reader_add(reader, cursor, node);
}

/* A branch that leaves the loops must never run, so it may hold anything. */
static const Node *read_choice(TreeReader *reader, CXCursor cursor, const Branch branch[2])
{
    const Node *condition = read_expression(reader, cursor_child(cursor, 0));
    if (!condition)
        return NULL;
    Truth truth = truth_of(condition);
    if (truth == TRUTH_OPEN && branch_leaves(branch[0])) {
        truth = TRUTH_FALSE;
        reader_assume(reader, cursor,
                      reader_add(reader, cursor,
                                 (Node){NODE_UNARY, exact_type, .text = string_copy("!"),
                                        .child = {condition}}));
    } else if (truth == TRUTH_OPEN && branch_leaves(branch[1])) {
        truth = TRUTH_TRUE;
        reader_assume(reader, cursor, condition);
    }
    const Node *first = reader_with_pending(reader, NULL);
    if (truth == TRUTH_OPEN)
        return tree_sequence(reader->tree, first, read_both(reader, cursor, condition, branch));
    leave_out_branch(reader, branch[truth == TRUTH_TRUE]);
    return tree_sequence(reader->tree, first, read_branch(reader, branch[truth != TRUTH_TRUE]));
}

/* `rest` is what an `if` with no `else` skips by ending in `continue`. */
static const Node *read_if(TreeReader *reader, CXCursor cursor, bool ends_iteration, Branch rest)
{
    Cursors parts = cursor_children(cursor);
    const Node *read = NULL;
    if (!cursor_is_plain_if(&reader->file->unit, cursor))
        reader_decline(reader, cursor, "this `if` has more than a condition in its head");
    else
        read = read_choice(
            reader, cursor,
            (Branch[]){{parts.at + 1, 1, ends_iteration},
                       parts.count == 3 ? (Branch){parts.at + 2, 1, ends_iteration} : rest});
    free(parts.at);
    return read;
}

static bool ends_in_continue(CXCursor cursor)
{
    const size_t count = cursor_child_count(cursor);
    return cursor.kind == CXCursor_ContinueStmt ||
           (cursor.kind == CXCursor_CompoundStmt && count > 0 &&
            ends_in_continue(cursor_child(cursor, count - 1)));
}

static bool skips_the_rest(CXCursor cursor)
{
    return cursor.kind == CXCursor_IfStmt && cursor_child_count(cursor) == 2 &&
           ends_in_continue(cursor_child(cursor, 1));
}

static const Node *read_last_of_iteration(TreeReader *reader, CXCursor cursor)
{
    if (cursor.kind == CXCursor_ContinueStmt)
        return NULL;
    if (cursor.kind == CXCursor_IfStmt)
        return read_if(reader, cursor, true, (Branch){0});
    if (cursor.kind != CXCursor_CompoundStmt)
        return read_statement(reader, cursor);
    Cursors parts = cursor_children(cursor);
    const Node *all = read_branch(reader, (Branch){parts.at, parts.count, true});
    free(parts.at);
    return all;
}

static const Node *read_branch(TreeReader *reader, Branch branch)
{
    const Node *all = NULL;
    for (size_t i = 0; i < branch.count && !is_refused(reader->refusal); i++) {
        const Branch rest = {branch.at + i + 1, branch.count - i - 1, true};
        if (branch.ends_iteration && skips_the_rest(branch.at[i]))
            return tree_sequence(reader->tree, all, read_if(reader, branch.at[i], true, rest));
        all = tree_sequence(reader->tree, all,
                            branch.ends_iteration && rest.count == 0
                                ? read_last_of_iteration(reader, branch.at[i])
                                : read_statement(reader, branch.at[i]));
    }
    return all;
}

const Node *read_statements(TreeReader *reader, const CXCursor *cursor, size_t count)
{
    return read_branch(reader, (Branch){cursor, count, false});
}

const Node *read_body(TreeReader *reader, CXCursor cursor)
{
    return read_branch(reader, (Branch){&cursor, 1, true});
}

/* The forms of `assert` are among these: a cast to void, GNU's statements in parentheses, and a
 * choice. */
static const Node *read_expression_statement(TreeReader *reader, CXCursor cursor)
{
    const bool is_void = clang_getCanonicalType(clang_getCursorType(cursor)).kind == CXType_Void;
    if (cursor_is_operator(cursor, CXBinaryOperator_Comma) || cursor.kind == CXCursor_StmtExpr ||
        clang_getCursorUnaryOperatorKind(cursor) == CXUnaryOperator_Extension)
        return read_children(reader, cursor);
    if (cursor.kind == CXCursor_CallExpr)
        return read_call_statement(reader, cursor);
    if (cursor_is_step(cursor))
        return read_step(reader, cursor), NULL;
    if (cursor_is_assignment(cursor))
        return read_assignment(reader, cursor);
    if (is_void && cursor.kind == CXCursor_ConditionalOperator)
        return read_if(reader, cursor, false, (Branch){0});
    if (is_void && cursor_is_idle_cast(cursor))
        return reader_leave_out(reader, cursor), NULL;
    read_expression(reader, cursor);
    return reader_decline(reader, cursor, "this statement is not an assignment");
}

static const Node *read_own(TreeReader *reader, CXCursor cursor)
{
    switch (cursor.kind) {
    case CXCursor_NullStmt:
        return NULL;
    case CXCursor_CompoundStmt:
    case CXCursor_DeclStmt:
        return read_children(reader, cursor);
    case CXCursor_VarDecl:
        return read_declaration(reader, cursor);
    case CXCursor_ForStmt:
    case CXCursor_WhileStmt:
        return read_loop(reader, cursor);
    case CXCursor_IfStmt:
        return read_if(reader, cursor, false, (Branch){0});
    case CXCursor_ReturnStmt:
    case CXCursor_BreakStmt:
    case CXCursor_ContinueStmt:
    case CXCursor_GotoStmt:
        return reader_decline(reader, cursor,
                              "it leaves a loop early, and not just when a pivot is too small");
    default:
        return clang_isExpression(cursor.kind)
                   ? read_expression_statement(reader, cursor_bare(cursor))
                   : reader_decline(reader, cursor,
                                    "this is not a for or while loop, an if or an assignment");
    }
}

const Node *read_statement(TreeReader *reader, CXCursor cursor)
{
    if (is_refused(reader->refusal))
        return NULL;
    const Node *own = read_own(reader, cursor_without_hints(cursor));
    return reader_with_pending(reader, own);
}
