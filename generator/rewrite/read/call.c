/* Calls: of the mathematical library, and of the file's own helpers, which are inlined. */
#include "base/memory.h"
#include "rewrite/read/reader.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ARGUMENTS = 12, DEEPEST_CALL = 4 };

typedef struct {
    CXCursor cursor, function;
    int count;
    const Node *argument[MOST_ARGUMENTS];
} CallSite;

static CallSite call_at(CXCursor cursor)
{
    return (CallSite){cursor, cursor_named(cursor_child(cursor, 0)),
                      .count = clang_Cursor_getNumArguments(cursor)};
}

static bool read_arguments(TreeReader *reader, CallSite *call)
{
    for (int i = 0; i < call->count; i++)
        call->argument[i] =
            read_expression(reader, clang_Cursor_getArgument(call->cursor, (unsigned)i));
    return !is_refused(reader->refusal);
}

/* fma rounds its arguments' conversions, as a cast does. */
static const Node *fused_sum(const TreeReader *reader, const CallSite *call, CType type)
{
    Tree *tree = reader->tree;
    const Node *product = tree_binary(tree, type, tree_cast(tree, type, call->argument[0]), "*",
                                      tree_cast(tree, type, call->argument[1]));
    return tree_binary(tree, type, product, "+", call->argument[2]);
}

/* fmax(pivot, floor) is a test of the pivot. */
static const Node *larger_one(TreeReader *reader, const CallSite *call)
{
    const bool on_left = !node_is_invariant(call->argument[0]);
    if (on_left == !node_is_invariant(call->argument[1]))
        return reader_decline(reader, call->cursor,
                              "this maximum is not of a pivot and a threshold");
    reader_test(reader, call->cursor, call->argument[!on_left], call->argument[on_left], false);
    return call->argument[!on_left];
}

static const Node *classify(TreeReader *reader, const CallSite *call, bool if_finite)
{
    reader_test(reader, call->cursor, call->argument[0], NULL, true);
    return tree_number(reader->tree, if_finite, cursor_line(call->cursor));
}

typedef enum { SQRT, FABS, POW, FMA, FMAX, ISFINITE, NOT_FINITE, EXPECT, OTHER } Known;

static Known find_known(const CallSite *call)
{
    static const struct {
        const char *name;
        int arguments;
        Known meaning;
        bool is_builtin; /* the C library has no such name, so a program may */
    } known[] = {{"sqrt", 1, SQRT, false},         {"fabs", 1, FABS, false},
                 {"abs", 1, FABS, false},          {"pow", 2, POW, false},
                 {"fma", 3, FMA, false},           {"fmax", 2, FMAX, false},
                 {"isfinite", 1, ISFINITE, false}, {"isnan", 1, NOT_FINITE, false},
                 {"isinf", 1, NOT_FINITE, false},  {"isinf_sign", 1, NOT_FINITE, true},
                 {"expect", 2, EXPECT, true}};
    char *name = cursor_name(call->function);
    const bool is_builtin = *name == '_';
    free(name);
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (call->count == known[i].arguments && (is_builtin || !known[i].is_builtin) &&
            cursor_is_library_function(call->function, known[i].name))
            return known[i].meaning;
    return OTHER;
}

static const Node *square(const TreeReader *reader, const CallSite *call, CType type)
{
    const Node *base = tree_cast(reader->tree, type, call->argument[0]);
    return node_is_number(call->argument[1], 2)
               ? tree_binary(reader->tree, type, base, "*", base)
               : reader_decline(reader, call->cursor, "this power is not a square");
}

static const Node *read_known(TreeReader *reader, const CallSite *call, Known known, Node node)
{
    if (known != EXPECT && call->argument[0]->type.class != CLASS_REAL)
        return reader_decline(reader, call->cursor, "this function is given an integer; cast that");
    switch (known) {
    case SQRT:
    case FABS:
        return reader_add(
            reader, call->cursor,
            (Node){known == SQRT ? NODE_ROOT : NODE_SIZE, node.type, .child = {call->argument[0]}});
    case POW:
        return square(reader, call, node.type);
    case FMA:
        return fused_sum(reader, call, node.type);
    case FMAX:
        return larger_one(reader, call);
    case EXPECT:
        return call->argument[0];
    default:
        return classify(reader, call, known == ISFINITE);
    }
}

static const char *objection_to(const TreeReader *reader, const CallSite *call, CXCursor definition)
{
    if (call->function.kind != CXCursor_FunctionDecl)
        return "which is not plain C; take pointers and sizes from it before the nest";
    if (clang_Cursor_isNull(definition) ||
        unit_span(&reader->file->unit, clang_getCursorExtent(definition)).end == 0)
        return "which this file does not define";
    if (call->count > MOST_ARGUMENTS || call->count != clang_Cursor_getNumArguments(definition) ||
        clang_Cursor_isVariadic(definition))
        return "whose arguments are not one for each parameter";
    if (cursor_may_be_replaced(definition))
        return "which other code may replace";
    return reader->open_calls == DEEPEST_CALL ? "and its calls are nested too deeply" : NULL;
}

/* Gives the definition, or the null cursor. */
static CXCursor find_helper(const TreeReader *reader, const CallSite *call)
{
    CXCursor definition = clang_getCursorDefinition(call->function);
    const char *objection = objection_to(reader, call, definition);
    char *name = cursor_name(call->cursor);
    if (objection)
        reader_decline(reader, call->cursor, "it calls %s(), %s", name, objection);
    free(name);
    Cursors *helpers = &reader->tree->helpers;
    size_t i = 0;
    while (i < helpers->count && !clang_equalCursors(helpers->at[i], definition))
        i++;
    if (!objection && i == helpers->count)
        APPEND(helpers->at, helpers->count, definition);
    return objection ? clang_getNullCursor() : definition;
}

/* The body runs first, and its last statement may give the value. */
static const Node *read_helper_body(TreeReader *reader, CXCursor definition, bool has_value)
{
    Cursors parts = cursor_children(cursor_child(definition, cursor_child_count(definition) - 1));
    const bool returns = parts.count > 0 && parts.at[parts.count - 1].kind == CXCursor_ReturnStmt;
    const Node *value = NULL, *earlier = reader_with_pending(reader, NULL);
    const Node *body = read_statements(reader, parts.at, parts.count - returns);
    reader_run_first(reader, tree_sequence(reader->tree, earlier, body));
    if (returns && cursor_child_count(parts.at[parts.count - 1]) > 0)
        value = read_expression(reader, cursor_child(parts.at[parts.count - 1], 0));
    else if (has_value)
        reader_decline(reader, definition, "this helper does not end by returning its value");
    free(parts.at);
    return value;
}

/* C does not say whether a call comes before the rest of its expression, so one whose value is used
 * must leave the matrices alone. */
static const Node *inline_helper(TreeReader *reader, CallSite *call, bool has_value)
{
    CXCursor definition = find_helper(reader, call);
    if (clang_Cursor_isNull(definition) || !read_arguments(reader, call))
        return NULL;
    const TreeReader caller = *reader;
    reader->call = ++reader->calls;
    reader->open_calls++;
    reader->may_not_store = reader->may_not_store || has_value;
    for (int i = 0; i < call->count; i++)
        reader_run_first(reader,
                         reader_declare(reader, clang_Cursor_getArgument(definition, (unsigned)i),
                                        call->argument[i]));
    const Node *value = read_helper_body(reader, definition, has_value);
    reader->call = caller.call;
    reader->open_calls = caller.open_calls;
    reader->may_not_store = caller.may_not_store;
    return value;
}

const Node *read_call(TreeReader *reader, CXCursor cursor, Node node)
{
    CallSite call = call_at(cursor);
    const Known known = find_known(&call);
    if (known == OTHER)
        return inline_helper(reader, &call, true);
    return read_arguments(reader, &call) ? read_known(reader, &call, known, node) : NULL;
}

const Node *read_call_statement(TreeReader *reader, CXCursor cursor)
{
    CallSite call = call_at(cursor);
    inline_helper(reader, &call, false);
    return reader_with_pending(reader, NULL);
}
