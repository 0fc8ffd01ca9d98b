#include "rewrite/model/guesses.h"

#include "base/integer.h"
#include "base/memory.h"
#include "rewrite/source/constants.h"

/* It is odd and prime, so that no tile or unrolling divides it. */
enum { LARGE_SIZE = 101 };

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

static bool holds(const Node *node, const Node *part)
{
    for (size_t i = 0; i < COUNT_OF(node->child); i++)
        if (node->child[i] && holds(node->child[i], part))
            return true;
    return nodes_are_alike(node, part);
}

static bool rises(const Node *loop)
{
    return node_is(node_without_casts(loop->child[2]), "+");
}

static bool ends_a_loop(const Tree *tree, const Node *size)
{
    for (size_t i = 0; i < tree->node_count; i++) {
        const Node *loop = tree->node[i];
        if (loop->kind == NODE_LOOP && loop->child[2] &&
            (holds(loop->child[1], size) || (!rises(loop) && holds(loop->child[0], size))))
            return true;
    }
    return false;
}

Guess size_guess(const Tree *tree, const Node *size, int64_t otherwise, int64_t *value)
{
    const bool is_name = size->kind == NODE_VARIABLE;
    if (is_name && constant_of_variable(tree->calls, size->variable->declaration, value))
        return is_true_constant(size->variable->declaration) ? GUESS_CERTAIN : GUESS_LIKELY;
    if (find_extent(tree, size, value))
        return GUESS_LIKELY;
    *value = ends_a_loop(tree, size) ? LARGE_SIZE : otherwise;
    return GUESS_NONE;
}
