#include "rewrite/read/tree.h"

#include "base/memory.h"
#include "rewrite/source/declarations.h"

#include <stdlib.h>
#include <string.h>

const CType exact_type = {CLASS_INTEGER, "long long", .bits = 64, .is_signed = true};
const Node unknown_value = {0};

const Node *tree_add(Tree *tree, Node node)
{
    node.size = 1;
    for (size_t i = 0; i < COUNT_OF(node.child); i++)
        node.size += node.child[i] ? node.child[i]->size : 0;
    Node *copy = allocate(1, sizeof node);
    *copy = node;
    APPEND(tree->node, tree->node_count, copy);
    return copy;
}

const Node *tree_number(Tree *tree, int64_t value, unsigned line)
{
    const CType plain = {CLASS_INTEGER, "int", .bits = 32, .is_signed = true};
    return tree_add(tree, (Node){NODE_NUMBER, llabs(value) <= INT32_MAX ? plain : exact_type, line,
                                 .integer = value});
}

const Node *tree_binary(Tree *tree, CType type, const Node *left, const char *symbol,
                        const Node *right)
{
    return tree_add(tree, (Node){NODE_BINARY, type, left->line, .text = string_copy(symbol),
                                 .child = {left, right}});
}

const Node *tree_cast(Tree *tree, CType type, const Node *value)
{
    if (!type.name || (value->type.name == type.name && !value->implicit))
        return value;
    value = value->implicit && value->type.name == type.name ? value->child[0] : value;
    return tree_add(tree, (Node){NODE_CAST, type, value->line, .child = {value}});
}

const Node *tree_replace(Tree *tree, const Node *whole, const Node *part, const Node *other)
{
    if (!whole || whole == part)
        return whole ? other : NULL;
    Node copy = *whole;
    bool changes = false;
    for (size_t i = 0; i < COUNT_OF(copy.child); i++) {
        copy.child[i] = tree_replace(tree, whole->child[i], part, other);
        changes = changes || copy.child[i] != whole->child[i];
    }
    copy.text = changes && copy.text ? string_copy(copy.text) : NULL;
    return changes ? tree_add(tree, copy) : whole;
}

const Node *tree_sequence(Tree *tree, const Node *first, const Node *second)
{
    if (!first || !second)
        return first ? first : second;
    return tree_add(tree, (Node){NODE_SEQUENCE, .line = first->line, .child = {first, second}});
}

static Variable *add_variable(Tree *tree, Variable variable)
{
    Variable *copy = allocate(1, sizeof variable);
    *copy = variable;
    APPEND(tree->variable, tree->variable_count, copy);
    return copy;
}

Variable *tree_variable(Tree *tree, CXCursor declaration, int call)
{
    declaration = clang_getCanonicalCursor(declaration);
    call = cursor_is_automatic(declaration) ? call : 0;
    /* `this` has no declaration, and nor have the local variables that are made up. */
    const bool is_this = clang_Cursor_isNull(declaration);
    for (size_t i = 0; i < tree->variable_count; i++)
        if (tree->variable[i]->call == call && !(is_this && tree->variable[i]->local) &&
            clang_equalCursors(tree->variable[i]->declaration, declaration))
            return tree->variable[i];
    const char *root = tree->is_cpp && cursor_is_global(declaration) ? "::" : "";
    return add_variable(tree,
                        (Variable){cursor_full_name(declaration), declaration, root, .call = call});
}

Variable *tree_made_up(Tree *tree, const char *name)
{
    return add_variable(tree,
                        (Variable){string_copy(name), clang_getNullCursor(), "", .local = true});
}

bool tree_leaves_out(const Tree *tree, CXCursor cursor)
{
    for (size_t i = 0; i < tree->left_out.count; i++)
        if (cursors_are_same(tree->left_out.at[i], cursor))
            return true;
    return false;
}

void tree_free(Tree *tree)
{
    for (size_t i = 0; i < tree->node_count; i++) {
        free(tree->node[i]->text);
        free(tree->node[i]);
    }
    for (size_t i = 0; i < tree->variable_count; i++) {
        free(tree->variable[i]->name);
        free(tree->variable[i]);
    }
    free(tree->node);
    free(tree->variable);
    free(tree->helpers.at);
    free(tree->left_out.at);
}

bool variable_is_changed(const Variable *variable)
{
    return !variable->local && (variable->counts || variable->assigned);
}

bool variable_has_last_value(const Variable *variable)
{
    return variable->value && variable->value != &unknown_value &&
           node_is_invariant(variable->value);
}

bool node_is(const Node *node, const char *operator)
{
    return node->kind == NODE_BINARY && strcmp(node->text, operator) == 0;
}

bool node_is_address(const Node *node)
{
    return node->type.class == CLASS_POINTER || node->type.class == CLASS_ARRAY;
}

const Node *node_without_casts(const Node *node)
{
    while (node->kind == NODE_CAST && node->type.bits > 1)
        node = node->child[0];
    return node;
}

bool node_is_number(const Node *node, double value)
{
    node = node_without_casts(node);
    return node->kind == NODE_NUMBER &&
           (node->type.class == CLASS_REAL ? node->real : (double)node->integer) == value;
}

bool node_is_conditional(const Node *node)
{
    return node->kind == NODE_CHOICE || node_is(node, "&&") || node_is(node, "||");
}

bool node_operand_needs_true(const Node *node, size_t index)
{
    return index == 1 && !node_is(node, "||");
}

/* Anything in memory but an element is fixed, since the guard checks that it is not in the result.
 */
bool node_is_invariant(const Node *node)
{
    if (node->kind == NODE_VARIABLE)
        return !node->variable->local && !node->variable->written;
    if (node->kind == NODE_INDEX && node->type.class == CLASS_REAL)
        return false;
    for (size_t i = 0; i < COUNT_OF(node->child); i++)
        if (node->child[i] && !node_is_invariant(node->child[i]))
            return false;
    return true;
}

bool node_is_harmless(const Node *node)
{
    if (node->kind == NODE_MEMBER && node->child[0]->type.class != CLASS_RECORD)
        return false;
    if (node->kind == NODE_INDEX && node->type.class != CLASS_ARRAY)
        return false;
    if ((node_is(node, "/") || node_is(node, "%")) && node->type.class == CLASS_INTEGER &&
        node_without_casts(node->child[1])->integer <= 0)
        return false;
    for (size_t i = 0; i < COUNT_OF(node->child); i++)
        if (node->child[i] && !node_is_harmless(node->child[i]))
            return false;
    return true;
}

bool node_mentions(const Node *node, const Variable *variable)
{
    for (size_t i = 0; i < COUNT_OF(node->child); i++)
        if (node->child[i] && node_mentions(node->child[i], variable))
            return true;
    return node->variable == variable;
}

bool nodes_are_alike(const Node *a, const Node *b)
{
    if (!a || !b)
        return a == b;
    if (a->kind != b->kind || a->variable != b->variable || a->integer != b->integer ||
        a->real != b->real || a->type.name != b->type.name ||
        (a->text && strcmp(a->text, b->text) != 0))
        return false;
    for (size_t i = 0; i < COUNT_OF(a->child); i++)
        if (!nodes_are_alike(a->child[i], b->child[i]))
            return false;
    return true;
}
