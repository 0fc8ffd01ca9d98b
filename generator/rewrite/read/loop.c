/* Reads a loop, and finds its induction variables: those that each iteration changes by one amount.
 *
 * The iteration is first read with a made-up variable for the value that each changing one starts
 * with. If any of those was used, it is read again with their formulas. A loop that has no plain
 * counter gets one, which counts from 0. */
#include "base/memory.h"
#include "rewrite/read/polynomial.h"
#include "rewrite/read/reader.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Node name;          /* of the program's variable */
    const Node *before; /* its value when the loop starts */
    Variable *stand_in; /* for its value when an iteration starts */
    bool steps;         /* each iteration adds `change` */
    Polynomial change;
} Changing;

typedef struct {
    TreeReader *reader;
    CXCursor cursor;
    LoopParts parts;
    Changing *changing;
    size_t count;
    Variable *counted; /* the program's counter, or null */
    const Node *counter;
    int64_t step; /* or 0 if that is no number */
    Node node;
} LoopReader;

static bool note_change(CXCursor cursor, void *context)
{
    LoopReader *loop = context;
    CXCursor target = cursor_is_assignment(cursor) ? cursor_bare(cursor_child(cursor, 0)) : cursor;
    Node name = {NODE_VARIABLE, .line = cursor_line(cursor),
                 .declared = clang_getCursorType(target)};
    name.variable = cursor_is_assignment(cursor) ? reader_variable(loop->reader, target) : NULL;
    for (size_t i = 0; name.variable && i < loop->count; i++)
        if (loop->changing[i].name.variable == name.variable)
            return false;
    TreeReader quiet = {.refusal = &(Refusal){0}};
    if (name.variable && read_type(&quiet, target, &name.type) && name.type.class != CLASS_REAL)
        APPEND(loop->changing, loop->count, ((Changing){.name = name}));
    return false;
}

static void find_changing(LoopReader *loop, CXCursor part)
{
    if (!clang_Cursor_isNull(part))
        cursor_any(part, note_change, loop);
}

/* An integer that only the last clause changes is the counter, if its start is plainly affine. */
static const Changing *find_counter(LoopReader *loop)
{
    find_changing(loop, loop->parts.test);
    find_changing(loop, loop->parts.body);
    const size_t elsewhere = loop->count;
    find_changing(loop, loop->parts.step);
    for (size_t i = elsewhere; i < loop->count; i++) {
        const Changing *it = &loop->changing[i];
        if (it->name.type.class != CLASS_INTEGER ||
            !cursor_mentions(loop->parts.test, it->name.variable->declaration))
            continue;
        const Node *start = value_now(loop->reader, it->name);
        if (start != &unknown_value && (node_is_invariant(start) || !node_has_product(start)))
            return it;
    }
    return NULL;
}

static void set_up_counter(LoopReader *loop)
{
    Tree *tree = loop->reader->tree;
    const unsigned line = cursor_line(loop->cursor);
    const Changing *own = find_counter(loop);
    Variable *counter = tree_made_up(tree, own ? own->name.variable->name : "iteration");
    loop->counted = counter->stands_for = own ? own->name.variable : NULL;
    loop->node = (Node){NODE_LOOP, own ? own->name.type : exact_type, .variable = counter};
    loop->node.child[0] = own ? value_now(loop->reader, own->name) : tree_number(tree, 0, line);
    loop->counter =
        tree_add(tree, (Node){NODE_VARIABLE, loop->node.type, line, .variable = counter});
    if (own)
        loop->changing[own - loop->changing] = loop->changing[--loop->count];
}

static const Node *read_test(const LoopReader *loop)
{
    TreeReader *reader = loop->reader;
    const Node *test = read_expression(reader, loop->parts.test);
    if (reader->pending)
        return reader_decline(reader, loop->cursor,
                              "this loop's test does more than compare indices");
    return test;
}

/* The step of the counter belongs to the loop, and is no statement of its body. */
static void read_iteration(LoopReader *loop)
{
    TreeReader *reader = loop->reader;
    Tree *tree = reader->tree;
    if (loop->counted)
        loop->counted->value = loop->counter;
    loop->node.child[1] = read_test(loop);
    const Node *body = read_body(reader, loop->parts.body);
    const bool was_assigned = loop->counted && loop->counted->assigned;
    const Node *step =
        clang_Cursor_isNull(loop->parts.step) ? NULL : read_statement(reader, loop->parts.step);
    const Node *next = loop->counted ? loop->counted->value
                                     : tree_binary(tree, exact_type, loop->counter, "+",
                                                   tree_number(tree, 1, loop->counter->line));
    if (next == &unknown_value)
        reader_decline(reader, loop->cursor, "this loop has no constant step");
    if (is_refused(reader->refusal))
        return;
    if (loop->counted)
        loop->counted->assigned = was_assigned;
    loop->node.child[2] = next;
    loop->node.child[3] = tree_sequence(tree, body, step);
    const Polynomial step_size = polynomial_difference(next, loop->counter);
    if (!polynomial_is_constant(&step_size, &loop->step))
        loop->step = 0;
}

static bool varies_in(const LoopReader *loop, const Node *node)
{
    for (size_t i = 0; i < loop->count; i++)
        if (node_mentions(node, loop->changing[i].stand_in))
            return true;
    return node_mentions(node, loop->counter->variable);
}

static bool is_steady(const LoopReader *loop, const Polynomial *polynomial)
{
    for (const Monomial *it = polynomial->at; it < polynomial->at + polynomial->count; it++)
        for (int f = 0; f < it->degree; f++)
            if (varies_in(loop, it->factor[f]))
                return false;
    return !polynomial->too_large && !polynomial_has_address(polynomial);
}

static const Node *stand_in_of(const LoopReader *loop, const Changing *it)
{
    return tree_add(loop->reader->tree,
                    (Node){NODE_VARIABLE, it->name.type, it->name.line, .variable = it->stand_in});
}

/* Gives whether the iteration used a value that an earlier one left. */
static bool find_changes(LoopReader *loop)
{
    for (Changing *it = loop->changing; it < loop->changing + loop->count; it++) {
        it->stand_in = tree_made_up(loop->reader->tree, it->name.variable->name);
        it->name.variable->value = stand_in_of(loop, it);
    }
    read_iteration(loop);
    bool carries = false;
    for (Changing *it = loop->changing; it < loop->changing + loop->count; it++) {
        const Node *after = it->name.variable->value;
        carries = carries || it->stand_in->is_read;
        if (!after || after == &unknown_value)
            continue;
        it->change = polynomial_difference(after, stand_in_of(loop, it));
        it->steps = is_steady(loop, &it->change) && (loop->step != 0 || it->change.count == 0);
    }
    return carries;
}

/* The variable's value once the counter has gone `distance`, which is a whole number of steps. */
static const Node *value_after(const LoopReader *loop, const Changing *it, const Node *distance)
{
    Tree *tree = loop->reader->tree;
    if (it->steps && it->change.count == 0)
        return it->before;
    if (!it->steps || !distance || it->before == &unknown_value)
        return &unknown_value;
    Polynomial change = it->change;
    bool divides = true;
    for (int i = 0; i < change.count; i++)
        divides = divides && change.at[i].coefficient % loop->step == 0;
    const int64_t unit = divides ? loop->step : loop->step < 0 ? -1 : 1;
    for (int i = 0; i < change.count; i++)
        change.at[i].coefficient /= unit;
    if (!divides)
        distance = tree_binary(tree, exact_type, distance, "/",
                               tree_number(tree, llabs(loop->step), it->name.line));
    const Node *added = tree_binary(tree, exact_type, tree_cast(tree, exact_type, distance), "*",
                                    polynomial_node(tree, &change, it->name.line));
    return tree_binary(tree, it->name.type, it->before, "+", added);
}

/* Only a stand-in that is used needs its start, which the guard then checks. */
static void set_values_after(LoopReader *loop, const Values *start, const Node *distance)
{
    values_restore(loop->reader->tree, start);
    for (Changing *it = loop->changing; it < loop->changing + loop->count; it++) {
        it->before = it->steps && it->stand_in->is_read ? value_now(loop->reader, it->name)
                                                        : it->name.variable->value;
        it->name.variable->value = value_after(loop, it, distance);
    }
}

static const Node *distance_of_counter(const LoopReader *loop)
{
    Tree *tree = loop->reader->tree;
    const Node *counter = tree_cast(tree, exact_type, loop->counter);
    return node_is_number(loop->node.child[0], 0)
               ? counter
               : tree_binary(tree, exact_type, counter, "-", loop->node.child[0]);
}

/* A polynomial that is positive while the test holds, or for `!=`, that is not 0. */
static bool find_gap(const LoopReader *loop, Polynomial *gap, bool *has_sign)
{
    const Node *test = loop->node.child[1];
    while (test->kind == NODE_CAST && test->type.bits == 1)
        test = test->child[0];
    const bool is_less = node_is(test, "<") || node_is(test, "<=");
    *has_sign = is_less || node_is(test, ">") || node_is(test, ">=");
    *gap = *has_sign || node_is(test, "!=")
               ? polynomial_difference(test->child[is_less], test->child[!is_less])
               : polynomial_of(test);
    polynomial_take_common_factor(gap); /* The model requires it to be positive. */
    *gap = polynomial_add(*gap, *has_sign && test->text[1] == '=', polynomial_constant(1));
    return loop->step != 0;
}

/* The gap at the start, and by how much each iteration closes it. */
static bool find_closing(const LoopReader *loop, Polynomial *gap, int64_t *closing)
{
    bool has_sign = false;
    int64_t slope = 0;
    if (!find_gap(loop, gap, &has_sign))
        return false;
    for (const Monomial *it = gap->at; it < gap->at + gap->count; it++)
        slope = it->degree == 1 && it->factor[0]->variable == loop->counter->variable
                    ? it->coefficient
                    : slope;
    *gap = polynomial_add(*gap, slope, polynomial_difference(loop->node.child[0], loop->counter));
    if (__builtin_mul_overflow(-slope, loop->step, closing) || llabs(*closing) > INT32_MAX)
        return false;
    if (!has_sign && *closing < 0) {
        *gap = polynomial_add((Polynomial){0}, -1, *gap);
        *closing = -*closing;
    }
    return *closing > 0 && is_steady(loop, gap);
}

/* How far the counter goes, or null. That formula needs a gap that does not start below 0, so it
 * passes through an unsigned type, where the model would find it to wrap. */
static const Node *whole_distance(const LoopReader *loop, const Node **count)
{
    const CType natural = {CLASS_INTEGER, "unsigned long long", .bits = 64};
    Tree *tree = loop->reader->tree;
    const unsigned line = loop->counter->line;
    Polynomial gap;
    int64_t closing = 0;
    if (!find_closing(loop, &gap, &closing))
        return NULL;
    gap = polynomial_add(gap, closing - 1, polynomial_constant(1));
    if (gap.too_large)
        return NULL;
    *count = tree_cast(tree, natural, polynomial_node(tree, &gap, line));
    const Node *distance = tree_cast(tree, exact_type, *count);
    if (closing > 1)
        distance = tree_binary(tree, exact_type, distance, "/", tree_number(tree, closing, line));
    return loop->step == 1
               ? distance
               : tree_binary(tree, exact_type, distance, "*", tree_number(tree, loop->step, line));
}

/* Leaves the values as they are after the last test, and gives what must hold for that. */
static const Node *finish(LoopReader *loop, const Values *start)
{
    TreeReader *reader = loop->reader;
    const Node *count = NULL, *distance = whole_distance(loop, &count);
    set_values_after(loop, start, distance);
    if (loop->counted) {
        loop->counted->counts = true;
        loop->counted->value = distance ? tree_binary(reader->tree, loop->node.type,
                                                      loop->node.child[0], "+", distance)
                                        : &unknown_value;
    }
    bool relies = false;
    for (const Changing *it = loop->changing; it < loop->changing + loop->count; it++)
        relies = relies || (distance && it->steps && it->change.count > 0);
    const bool test_steps = cursor_any(loop->parts.test, cursor_has_effect, NULL);
    if (test_steps && distance)
        read_test(loop);
    for (size_t i = 0; test_steps && !distance && i < loop->count; i++)
        loop->changing[i].name.variable->value = &unknown_value;
    return relies ? reader_add(reader, loop->cursor, (Node){NODE_EVALUATE, .child = {count}})
                  : NULL;
}

static const Node *read_iterations(LoopReader *loop)
{
    TreeReader *reader = loop->reader;
    Values start = values_save(reader->tree);
    if (find_changes(loop) && !is_refused(reader->refusal)) {
        set_values_after(loop, &start, distance_of_counter(loop));
        read_iteration(loop);
    }
    const Node *iterations = reader_add(reader, loop->cursor, loop->node);
    const Node *all =
        iterations ? tree_sequence(reader->tree, iterations, finish(loop, &start)) : NULL;
    free(start.of);
    return all;
}

/* A variable that is only ever started and stepped as a counter has not been `assigned`. */
static const Node *read_first_clause(LoopReader *loop)
{
    Tree *tree = loop->reader->tree;
    const size_t known = tree->variable_count;
    bool *was_assigned = allocate(known, sizeof *was_assigned);
    for (size_t i = 0; i < known; i++)
        was_assigned[i] = tree->variable[i]->assigned;
    const Node *first = clang_Cursor_isNull(loop->parts.first)
                            ? NULL
                            : read_statement(loop->reader, loop->parts.first);
    if (!is_refused(loop->reader->refusal))
        set_up_counter(loop);
    for (size_t i = 0; loop->counted && i < tree->variable_count; i++)
        if (tree->variable[i] == loop->counted)
            loop->counted->assigned = i < known && was_assigned[i];
    free(was_assigned);
    return first;
}

const Node *read_loop(TreeReader *reader, CXCursor cursor)
{
    LoopReader loop = {reader, cursor, .count = 0};
    if (!loop_parts(reader->file, cursor, &loop.parts))
        return reader_decline(reader, cursor, "this loop does not have a plain test");
    if (reader->loops == DEEPEST_LOOP)
        return reader_decline(reader, cursor, "its loops are nested too deeply");
    const Node *all = read_first_clause(&loop);
    if (++reader->loops > reader->tree->depth)
        reader->tree->depth = reader->loops;
    if (!is_refused(reader->refusal))
        all = tree_sequence(reader->tree, all, read_iterations(&loop));
    reader->loops--;
    free(loop.changing);
    return all;
}
