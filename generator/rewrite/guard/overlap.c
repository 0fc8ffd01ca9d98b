#include "rewrite/guard/overlap.h"

#include "base/memory.h"
#include "rewrite/guard/condition.h"
#include "rewrite/source/declarations.h"

#include <stdlib.h>

/* The `s` of `s.member`, or null for any other node. */
static const Node *structure_of(const Node *node)
{
    const Node *owner = node->kind == NODE_MEMBER ? node->child[0] : NULL;
    return owner && owner->type.class == CLASS_RECORD ? owner : NULL;
}

static bool is_in_register(const Node *node)
{
    const Node *structure = structure_of(node);
    if (structure)
        return is_in_register(structure);
    return node->kind == NODE_VARIABLE &&
           clang_Cursor_getStorageClass(node->variable->declaration) == CX_SC_Register;
}

bool node_reads_memory(const Node *node)
{
    const bool is_elsewhere =
        node->kind == NODE_INDEX || node->kind == NODE_MEMBER ||
        (node->kind == NODE_VARIABLE && cursor_is_reference(node->variable->declaration));
    return is_elsewhere && node->type.class != CLASS_ARRAY && node->type.class != CLASS_RECORD &&
           !is_in_register(node);
}

/* A bit-field has no address, so its whole structure must lie outside. */
static char *object_of(const Node *node)
{
    if (!node->is_bit_field)
        return node_text(node);
    char *owner = node_text(node->child[0]);
    char *object = string_format(structure_of(node) ? "%s" : "*(%s)", owner);
    free(owner);
    return object;
}

/* `unless` lists the cases in which the node is not evaluated, each with `||` after it. */
static void add_conditions(const Node *node, const char *unless, const char *result, Text *guard)
{
    for (size_t i = 0; i < COUNT_OF(node->child) && node->child[i]; i++) {
        Text cases = {0};
        text_add(&cases, "%s", unless);
        if (i > 0 && node_is_conditional(node)) {
            char *test = node_text(node->child[0]);
            text_add(&cases, "%s(%s) || ", node_operand_needs_true(node, i) ? "!" : "", test);
            free(test);
        }
        add_conditions(node->child[i], text_string(&cases), result, guard);
        text_free(&cases);
    }
    if (!node_reads_memory(node))
        return;
    char *object = object_of(node);
    condition_add(guard, "%s%s" PREFIX_MARK "IS_OUTSIDE(%s, %s)%s", *unless ? "(" : "", unless,
                  object, result, *unless ? ")" : "");
    free(object);
}

void guard_outside_result(const Node *expression, const char *result, Text *guard)
{
    if (expression)
        add_conditions(expression, "", result, guard);
}
