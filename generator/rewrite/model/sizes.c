#include "rewrite/model/sizes.h"

#include "base/integer.h"
#include "rewrite/source/constants.h"

#include <stdlib.h>

static bool is_counter_of(const Node *loop, const Node *node)
{
    return node_without_casts(node)->variable == loop->variable;
}

static bool is_size_less_one(const Node *node, const Node *size)
{
    node = node_without_casts(node);
    return node_is(node, "-") && nodes_are_alike(node_without_casts(node->child[0]), size) &&
           node_is_number(node->child[1], 1);
}

/* `i < n`, `i != n`, `i <= n - 1`, or downwards from `n - 1`. */
static bool runs_below(const Node *loop, const Node *size)
{
    const Node *test = loop->child[1];
    if (test->kind != NODE_BINARY || !is_counter_of(loop, test->child[0]))
        return false;
    if (node_is(test, "<") || node_is(test, "!="))
        return nodes_are_alike(node_without_casts(test->child[1]), size);
    return is_size_less_one(node_is(test, "<=") ? test->child[1] : loop->child[0], size);
}

static bool find_extent(const Tree *tree, const Node *size, int64_t *value)
{
    *value = INT64_MAX;
    for (size_t l = 0; l < tree->node_count; l++) {
        const Node *loop = tree->node[l];
        if (loop->kind != NODE_LOOP || !runs_below(loop, size))
            continue;
        /* Nodes are added after their children, so these are the ones inside the loop. */
        for (size_t i = (size_t)max((int64_t)l - loop->size, 0); i < l; i++) {
            const Node *node = tree->node[i];
            if (node->kind == NODE_INDEX && is_counter_of(loop, node->child[1]) &&
                node->child[0]->type.extent > 0)
                *value = min(*value, node->child[0]->type.extent);
        }
    }
    return *value < INT64_MAX;
}

static bool guess(const Sizes *sizes, const Node *size, const char *name, int64_t *value)
{
    return settings_find(sizes->given, name, value) ||
           (size->variable && constant_of_variable(size->variable->declaration, value)) ||
           find_extent(sizes->tree, size, value);
}

bool sizes_find(Sizes *sizes, const Node *size, int64_t *value)
{
    char *name = node_text(size);
    bool known = settings_find(&sizes->used, name, value);
    if (!known && sizes->tree && (known = guess(sizes, size, name, value)))
        settings_add(&sizes->used, name, *value);
    free(name);
    return known;
}
