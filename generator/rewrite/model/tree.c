#include "rewrite/model/tree.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

Variable *tree_variable(Tree *tree, CXCursor declaration)
{
    declaration = clang_getCanonicalCursor(declaration);
    for (size_t i = 0; i < tree->variable_count; i++)
        if (clang_equalCursors(tree->variable[i]->declaration, declaration))
            return tree->variable[i];
    Variable *variable = allocate(1, sizeof *variable);
    *variable = (Variable){.name = cursor_name(declaration), .declaration = declaration};
    APPEND(tree->variable, tree->variable_count, variable);
    return variable;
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
}

bool node_is(const Node *node, const char *operator)
{
    return node->kind == NODE_BINARY && strcmp(node->text, operator) == 0;
}

const Node *node_without_casts(const Node *node)
{
    while (node->kind == NODE_CAST)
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

/* An integer or a pointer in memory is fixed, since the guard checks that it is not in the result.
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

static void add_number(Text *text, const Node *node)
{
    if (node->type.class == CLASS_INTEGER) {
        if (strcmp(node->type.name, "int") != 0)
            text_add(text, "(%s)", node->type.name);
        text_add(text, "%" PRId64, node->integer);
    } else if (isinf(node->real)) {
        text_add(text, "__builtin_inf()");
    } else {
        char digits[32];
        for (int precision = 15; precision <= 17; precision++)
            if (snprintf(digits, sizeof digits, "%.*g", precision, node->real) > 0 &&
                strtod(digits, NULL) == node->real)
                break;
        text_add(text, "%s%s%s", digits, strpbrk(digits, ".e") ? "" : ".0",
                 node->type.bits == 32 ? "f" : "");
    }
}

static void add_node(Text *text, const Node *node, bool enclosed);

static void add_operation(Text *text, const Node *node)
{
    if (node->kind == NODE_UNARY)
        text_add(text, "%s", node->text);
    add_node(text, node->child[0], true);
    for (size_t i = 1; i < COUNT_OF(node->child) && node->child[i]; i++) {
        text_add(text, " %s ", node->kind == NODE_BINARY ? node->text : i == 1 ? "?" : ":");
        add_node(text, node->child[i], true);
    }
}

static void add_node(Text *text, const Node *node, bool enclosed)
{
    if (node->kind == NODE_NUMBER) {
        add_number(text, node);
    } else if (node->kind == NODE_VARIABLE) {
        text_add(text, "%s", node->variable->name);
    } else if (node->kind == NODE_MEMBER) {
        add_node(text, node->child[0], true);
        text_add(text, "%s%s", node->child[0]->type.class == CLASS_RECORD ? "." : "->", node->text);
    } else if (node->kind == NODE_INDEX || node->kind == NODE_ROOT) {
        bool index = node->kind == NODE_INDEX;
        if (index)
            add_node(text, node->child[0], true);
        text_add(text, "%s",
                 index                   ? "["
                 : node->type.bits == 32 ? "__builtin_sqrtf("
                                         : "__builtin_sqrt(");
        add_node(text, node->child[index], false);
        text_add(text, "%s", index ? "]" : ")");
    } else if (node->kind == NODE_CAST) {
        if (!node->implicit)
            text_add(text, "(%s)", node->type.name);
        add_node(text, node->child[0], enclosed || !node->implicit);
    } else {
        text_add(text, "%s", enclosed ? "(" : "");
        add_operation(text, node);
        text_add(text, "%s", enclosed ? ")" : "");
    }
}

char *node_text(const Node *node)
{
    Text text = {0};
    add_node(&text, node, false);
    return text_take(&text);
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
