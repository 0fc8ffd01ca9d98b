#include "rewrite/source/liveness.h"

#include "rewrite/source/declarations.h"

#include <stdlib.h>

typedef struct {
    const Nest *nest;
    CXCursor variable;
} Query;

static bool names_variable(const Query *query, CXCursor expression)
{
    return clang_equalCursors(cursor_named(expression), query->variable);
}

static bool is_in_nest(const Nest *nest, CXCursor cursor)
{
    for (size_t i = nest->first; i < nest->last; i++)
        if (cursors_are_same(cursor, nest->siblings.at[i]))
            return true;
    return false;
}

static bool lets_nest_in(CXCursor cursor, void *context)
{
    return cursor.kind == CXCursor_LabelStmt || cursor.kind == CXCursor_CaseStmt ||
           cursor.kind == CXCursor_DefaultStmt || is_in_nest(((Query *)context)->nest, cursor);
}

static bool mentions(CXCursor cursor, void *context)
{
    return cursor.kind == CXCursor_DeclRefExpr && names_variable(context, cursor);
}

static bool is_bare_name(const Query *query, CXCursor cursor)
{
    while (cursor.kind == CXCursor_ParenExpr)
        cursor = cursor_child(cursor, 0);
    return cursor.kind == CXCursor_DeclRefExpr && names_variable(query, cursor);
}

/* Whether the parent reads or assigns that child, and so makes no pointer or reference to it. A
 * cast that adds const binds a reference. */
static bool only_uses(CXCursor parent, size_t child)
{
    if (cursor_is_implicit_cast(parent))
        return !clang_isConstQualifiedType(clang_getCanonicalType(clang_getCursorType(parent)));
    return parent.kind == CXCursor_ParenExpr || parent.kind == CXCursor_UnaryExpr ||
           (child == 0 && cursor_is_assignment(parent)) ||
           (parent.kind == CXCursor_CStyleCastExpr &&
            clang_getCursorType(parent).kind == CXType_Void);
}

static bool takes_address(CXCursor cursor, void *context)
{
    if (cursor.kind == CXCursor_LambdaExpr)
        return cursor_any(cursor, mentions, context);
    Cursors parts = cursor_children(cursor);
    bool takes = false;
    for (size_t i = 0; i < parts.count; i++)
        takes = takes || (is_bare_name(context, parts.at[i]) && !only_uses(cursor, i));
    free(parts.at);
    return takes;
}

/* Whether the statement is sure to give the variable a value before it does anything else. Of a
 * loop with two clauses or three, the first runs first. */
static bool assigns(Query *query, CXCursor cursor)
{
    if (cursor.kind == CXCursor_DeclStmt || cursor_is_operator(cursor, CXBinaryOperator_Comma)) {
        Cursors parts = cursor_children(cursor);
        bool found = false;
        for (size_t i = 0; i < parts.count; i++)
            found = found || assigns(query, parts.at[i]);
        free(parts.at);
        return found;
    }
    if (cursor.kind == CXCursor_ForStmt && cursor_child_count(cursor) >= 3)
        return !cursor_any(cursor, lets_nest_in, query) && assigns(query, cursor_child(cursor, 0));
    if (cursor.kind == CXCursor_VarDecl)
        return clang_equalCursors(cursor, query->variable);
    return cursor_is_operator(cursor, CXBinaryOperator_Assign) &&
           names_variable(query, cursor_child(cursor, 0));
}

/* `fresh` says that the variable has been assigned since the nest could have run. */
static bool may_read(Query *query, CXCursor cursor, bool fresh)
{
    if (is_in_nest(query->nest, cursor))
        return false;
    if (mentions(cursor, query))
        return !fresh;
    Cursors parts = cursor_children(cursor);
    bool is_loop = cursor.kind == CXCursor_ForStmt && parts.count >= 3, reads = false;
    bool in_order = cursor.kind == CXCursor_CompoundStmt;
    size_t first = cursor_is_operator(cursor, CXBinaryOperator_Assign) && assigns(query, cursor);
    bool interrupted = !in_order && cursor_any(cursor, lets_nest_in, query);
    for (size_t i = first; i < parts.count && !reads; i++) {
        if (fresh && (interrupted || cursor_any(parts.at[i], lets_nest_in, query)))
            fresh = false;
        reads = may_read(query, parts.at[i], fresh);
        fresh = fresh || ((in_order || (is_loop && i == 0)) && assigns(query, parts.at[i]));
    }
    free(parts.at);
    return reads;
}

typedef struct {
    Query query;
    const Unit *unit;
    SourceRange span;
    bool read;
} Uses;

/* Stops at the first assignment. */
static bool note_use(CXCursor cursor, void *context)
{
    Uses *uses = context;
    bool assigned = cursor.kind != CXCursor_ForStmt && assigns(&uses->query, cursor);
    if (!assigned && !mentions(cursor, &uses->query))
        return false;
    SourceRange span = unit_span(uses->unit, clang_getCursorExtent(cursor));
    if (span.start < uses->span.start || span.start >= uses->span.end)
        return false;
    uses->read = true;
    return assigned;
}

bool is_only_read_in(const Unit *unit, const Nest *nest, CXCursor variable, SourceRange span)
{
    Uses uses = {{nest, variable}, unit, span, false};
    return !cursor_any(nest->function, note_use, &uses) && uses.read;
}

bool is_exposed(const Nest *nest, CXCursor variable)
{
    return !cursor_is_automatic(variable) || cursor_is_reference(variable) ||
           clang_Cursor_hasAttrs(variable) ||
           cursor_any(nest->function, takes_address, &(Query){nest, variable});
}

/* The nest's own loops may run next, at sizes for which they were not modelled. */
bool is_dead_after(const Nest *nest, CXCursor variable)
{
    for (size_t i = nest->first; i < nest->last; i++)
        if (may_read(&(Query){&(Nest){.last = 0}, variable}, nest->siblings.at[i], false))
            return false;
    return !is_exposed(nest, variable) &&
           !may_read(&(Query){nest, variable}, nest->function, false);
}
