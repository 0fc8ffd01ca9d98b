/* Conditions. One on a real number that varies can only be a test of a pivot. The nest is read as
 * it runs when all such tests pass, and the match must then show that each is on a pivot. */
#include "base/memory.h"
#include "rewrite/read/reader.h"

#include <stdlib.h>
#include <string.h>

static Truth truth_if(bool holds)
{
    return holds ? TRUTH_TRUE : TRUTH_FALSE;
}

static Truth truth_of_pair(const Node *node)
{
    const Truth settles = truth_if(node_is(node, "||"));
    const Truth left = truth_of(node->child[0]), right = truth_of(node->child[1]);
    if (left == settles || right == settles)
        return settles;
    return left == right ? left : TRUTH_OPEN;
}

Truth truth_of(const Node *condition)
{
    if (condition->type.class != CLASS_INTEGER)
        return TRUTH_OPEN;
    if (condition->kind == NODE_NUMBER)
        return truth_if(condition->integer != 0);
    if (node_is(condition, "&&") || node_is(condition, "||"))
        return truth_of_pair(condition);
    const bool negates = condition->kind == NODE_UNARY && strcmp(condition->text, "!") == 0;
    const bool keeps =
        condition->kind == NODE_CAST &&
        (condition->type.bits == 1 || condition->type.bits >= condition->child[0]->type.bits);
    const Truth inner = negates || keeps ? truth_of(condition->child[0]) : TRUTH_OPEN;
    return inner == TRUTH_OPEN ? inner : truth_if((inner == TRUTH_TRUE) != negates);
}

/* Whatever the operand runs first, and whatever it changes, is under the condition too. */
static const Node *read_operand(TreeReader *reader, CXCursor cursor, const Node *condition,
                                bool needs_true)
{
    const Node *earlier = reader_with_pending(reader, NULL);
    Values without = values_save(reader->tree);
    const bool is_open = truth_of(condition) == TRUTH_OPEN;
    reader->conditionals++;
    const Node *operand = read_expression(reader, cursor),
               *first = reader_with_pending(reader, NULL);
    reader->conditionals--;
    if (is_open)
        values_merge(reader->tree, &without);
    free(without.of);
    Node branch = {NODE_IF, .child = {condition}};
    branch.child[needs_true ? 1 : 2] = first;
    reader_run_first(reader, earlier);
    reader_run_first(reader, first ? reader_add(reader, cursor, branch) : NULL);
    return operand;
}

const Node *read_conditional(TreeReader *reader, CXCursor cursor, Node node)
{
    const size_t count = node.kind == NODE_CHOICE ? 3 : 2;
    const Node *condition = node.child[0] = read_expression(reader, cursor_child(cursor, 0));
    const Truth truth = condition ? truth_of(condition) : TRUTH_OPEN;
    for (size_t i = 1; condition && i < count; i++) {
        const bool needs_true = node_operand_needs_true(&node, i);
        if (truth == truth_if(!needs_true))
            reader_leave_out(reader, cursor_child(cursor, i));
        else
            node.child[i] = read_operand(reader, cursor_child(cursor, i), condition, needs_true);
    }
    if (node.kind == NODE_CHOICE && truth != TRUTH_OPEN)
        return node.child[truth == TRUTH_TRUE ? 1 : 2];
    if (!node.child[1])
        node.child[1] = tree_number(reader->tree, 0, cursor_line(cursor));
    return reader_add(reader, cursor, node);
}

static const Node *without_widening(const Node *node)
{
    while (node->kind == NODE_CAST && node->child[0]->type.class == CLASS_REAL &&
           node->type.class == CLASS_REAL && node->type.bits > node->child[0]->type.bits)
        node = node->child[0];
    return node;
}

void reader_test(TreeReader *reader, CXCursor at, const Node *value, const Node *threshold,
                 bool ignores_sign)
{
    value = without_widening(value);
    if (value->kind == NODE_SIZE) {
        reader_test(reader, at, value->child[0], threshold, true);
        return;
    }
    if (threshold && reader->conditionals > 0 && !node_is_harmless(threshold))
        reader_decline(reader, at, "copy this threshold to a variable before the nest");
    threshold = threshold && node_is_number(threshold, 0) ? NULL : threshold;
    reader->tests++;
    reader_run_first(reader, reader_add(reader, at,
                                        (Node){NODE_TEST, .ignores_sign = ignores_sign,
                                               .child = {value, threshold}}));
}

const Node *settle_comparison(TreeReader *reader, CXCursor at, const Node *comparison)
{
    const Node *const *side = comparison->child;
    if (side[0]->type.class != CLASS_REAL || node_is_invariant(comparison))
        return comparison;
    const bool on_left = !node_is_invariant(side[0]), is_self = nodes_are_alike(side[0], side[1]);
    if (!is_self && on_left && !node_is_invariant(side[1]))
        return reader_decline(reader, at,
                              "it compares two numbers that vary; a test of a pivot needs a "
                              "threshold that is set before the nest");
    const char symbol = *comparison->text;
    const bool is_equality = symbol == '=' || symbol == '!';
    const Node *threshold = is_self ? NULL : side[on_left];
    reader_test(reader, at, side[!on_left], threshold,
                is_self || (is_equality && node_is_number(threshold, 0)));
    const bool holds = is_self       ? symbol != '!' && comparison->text[1] == '='
                       : is_equality ? symbol == '!'
                                     : (symbol == '>') == on_left;
    return tree_number(reader->tree, holds, comparison->line);
}
