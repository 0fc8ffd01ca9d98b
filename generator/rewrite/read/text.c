/* Writes a tree's expression as C. Each part has its node's type, wherever it was written. */
#include "rewrite/read/tree.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void add_number(Text *text, const Node *node)
{
    if (node->type.class == CLASS_INTEGER) {
        if (strcmp(node->type.name, "int") != 0 && node->type.bits > 1)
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

/* Whether C would give it another type, as it may the arithmetic that the tree adds. */
static bool needs_cast(const Node *node)
{
    if (node->kind != NODE_BINARY || node->type.class != CLASS_INTEGER ||
        node_is_conditional(node) ||
        (strchr("<>=!", *node->text) && !node_is(node, "<<") && !node_is(node, ">>")))
        return false;
    return node->type.bits < 32 || node->child[0]->type.name != node->type.name ||
           node->child[1]->type.name != node->type.name;
}

static void add_operation(Text *text, const Node *node)
{
    if (node->kind == NODE_UNARY)
        text_add(text, "%s", node->text);
    if (needs_cast(node) && node->child[0]->type.class == CLASS_INTEGER &&
        node->child[0]->type.bits < node->type.bits)
        text_add(text, "(%s)", node->type.name);
    add_node(text, node->child[0], true);
    for (size_t i = 1; i < COUNT_OF(node->child) && node->child[i]; i++) {
        text_add(text, " %s ", node->kind == NODE_BINARY ? node->text : i == 1 ? "?" : ":");
        add_node(text, node->child[i], true);
    }
}

static void add_call(Text *text, const Node *node)
{
    text_add(text, "__builtin_%s%s(", node->kind == NODE_ROOT ? "sqrt" : "fabs",
             node->type.bits == 32 ? "f" : "");
    add_node(text, node->child[0], false);
    text_add(text, ")");
}

static void add_node(Text *text, const Node *node, bool enclosed)
{
    if (node->kind == NODE_NUMBER) {
        add_number(text, node);
    } else if (node->kind == NODE_VARIABLE) {
        text_add(text, "%s%s", node->variable->root, node->variable->name);
    } else if (node->kind == NODE_MEMBER) {
        add_node(text, node->child[0], true);
        text_add(text, "%s%s", node->child[0]->type.class == CLASS_RECORD ? "." : "->", node->text);
    } else if (node->kind == NODE_INDEX) {
        add_node(text, node->child[0], true);
        text_add(text, "[");
        add_node(text, node->child[1], false);
        text_add(text, "]");
    } else if (node->kind == NODE_ROOT || node->kind == NODE_SIZE) {
        add_call(text, node);
    } else if (node->kind == NODE_CAST && node->type.bits == 1) {
        text_add(text, "!!");
        add_node(text, node->child[0], true);
    } else if (node->kind == NODE_CAST) {
        text_add(text, "(%s)", node->type.name);
        add_node(text, node->child[0], true);
    } else if (needs_cast(node)) {
        text_add(text, "(%s)(", node->type.name);
        add_operation(text, node);
        text_add(text, ")");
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
