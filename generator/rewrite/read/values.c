/* The values of the integers and pointers that a nest changes. */
#include "base/memory.h"
#include "rewrite/read/polynomial.h"
#include "rewrite/read/reader.h"
#include "rewrite/source/starts.h"

#include <stdlib.h>

Variable *reader_variable(const TreeReader *reader, CXCursor expression)
{
    CXCursor declaration = cursor_named(expression);
    return declaration.kind == CXCursor_VarDecl || declaration.kind == CXCursor_ParmDecl
               ? tree_variable(reader->tree, declaration, reader->call)
               : NULL;
}

/* The expression is read with the values that its names have where the nest starts. */
static const Node *read_start(const TreeReader *reader, const Node *name)
{
    CXCursor expression =
        start_of_variable(reader->file, reader->nest, name->variable->declaration);
    if (clang_Cursor_isNull(expression))
        return name;
    TreeReader before = {reader->file, reader->nest, reader->tree, .refusal = &(Refusal){0}};
    Values now = values_save(reader->tree);
    values_restore(reader->tree, &(Values){0});
    const Node *start = read_expression(&before, expression);
    values_restore(reader->tree, &now);
    free(now.of);
    return start && node_is_invariant(start) && node_is_harmless(start)
               ? tree_cast(reader->tree, name->type, start)
               : name;
}

/* Two running pointers are in one matrix only if it is known where they start. The same goes for an
 * index that runs, a flag, and a pointer that marks an end. */
static bool start_matters(const TreeReader *reader, const Node *name)
{
    return !name->variable->local &&
           (nest_assigns(reader->nest, name->variable->declaration) ||
            (name->type.class == CLASS_POINTER && reader->comparisons > 0));
}

const Node *value_now(TreeReader *reader, Node node)
{
    Variable *variable = node.variable;
    if (variable->value) {
        if (variable->value->kind == NODE_VARIABLE)
            variable->value->variable->is_read = true;
        return variable->value;
    }
    const Node *name = tree_add(reader->tree, node);
    if (!start_matters(reader, name))
        return name;
    if (!variable->start) {
        variable->start = name; /* This ends any cycle. */
        variable->start = read_start(reader, name);
    }
    return variable->start;
}

bool value_set(TreeReader *reader, CXCursor at, Variable *variable, const Node *value)
{
    if (!variable || cursor_is_reference(variable->declaration))
        return reader_decline(reader, at, "it assigns to an integer or a pointer in memory");
    if (reader->call && !variable->call)
        return reader_decline(reader, at, "this helper changes %s, which is not its own",
                              variable->name);
    variable->value = value;
    variable->assigned = true;
    return value != NULL;
}

const Node *read_step(TreeReader *reader, CXCursor cursor)
{
    const enum CXUnaryOperatorKind kind = clang_getCursorUnaryOperatorKind(cursor);
    const Node *before = read_expression(reader, cursor_child(cursor, 0));
    if (!before)
        return NULL;
    if (before->type.class == CLASS_REAL || before->type.bits == 1)
        return reader_decline(reader, cursor,
                              "it steps something other than an index or a pointer");
    const bool rises = kind == CXUnaryOperator_PreInc || kind == CXUnaryOperator_PostInc;
    const Node *after = tree_binary(reader->tree, before->type, before, rises ? "+" : "-",
                                    tree_number(reader->tree, 1, before->line));
    if (!value_set(reader, cursor, reader_variable(reader, cursor_child(cursor, 0)), after))
        return NULL;
    return kind == CXUnaryOperator_PreInc || kind == CXUnaryOperator_PreDec ? after : before;
}

Values values_save(const Tree *tree)
{
    Values values = {allocate(tree->variable_count, sizeof(Node *)), tree->variable_count};
    for (size_t i = 0; i < values.count; i++)
        values.of[i] = tree->variable[i]->value;
    return values;
}

void values_restore(Tree *tree, const Values *values)
{
    for (size_t i = 0; i < tree->variable_count; i++)
        tree->variable[i]->value = i < values->count ? values->of[i] : NULL;
}

static bool are_equal(const Node *a, const Node *b)
{
    if (a == b || !a || !b || a == &unknown_value || b == &unknown_value)
        return a == b;
    const Polynomial difference = polynomial_difference(a, b);
    return difference.count == 0 && !difference.too_large;
}

void values_merge(Tree *tree, const Values *other)
{
    for (size_t i = 0; i < tree->variable_count; i++)
        if (!are_equal(tree->variable[i]->value, i < other->count ? other->of[i] : NULL))
            tree->variable[i]->value = &unknown_value;
}
