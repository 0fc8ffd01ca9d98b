#include "rewrite/source/cursor.h"

#include "base/memory.h"

#include <stdlib.h>

static enum CXChildVisitResult collect(CXCursor child, CXCursor parent, CXClientData data)
{
    Cursors *children = data;
    (void)parent;
    APPEND(children->at, children->count, child);
    return CXChildVisit_Continue;
}

Cursors cursor_children(CXCursor cursor)
{
    Cursors children = {0};
    clang_visitChildren(cursor, collect, &children);
    return children;
}

size_t cursor_child_count(CXCursor cursor)
{
    Cursors children = cursor_children(cursor);
    free(children.at);
    return children.count;
}

CXCursor cursor_child(CXCursor cursor, size_t index)
{
    Cursors children = cursor_children(cursor);
    CXCursor child = index < children.count ? children.at[index] : clang_getNullCursor();
    free(children.at);
    return child;
}

char *string_from_clang(CXString string)
{
    const char *characters = clang_getCString(string);
    char *copy = string_copy(characters ? characters : "");
    clang_disposeString(string);
    return copy;
}

char *cursor_name(CXCursor cursor)
{
    return string_from_clang(clang_getCursorSpelling(cursor));
}

unsigned cursor_line(CXCursor cursor)
{
    unsigned line = 0;
    clang_getExpansionLocation(clang_getRangeStart(clang_getCursorExtent(cursor)), NULL, &line,
                               NULL, NULL);
    return line;
}

/* Other expressions are unexposed too, but they have text of their own. */
bool cursor_is_implicit_cast(CXCursor cursor)
{
    return cursor.kind == CXCursor_UnexposedExpr && cursor_child_count(cursor) == 1 &&
           clang_equalRanges(clang_getCursorExtent(cursor),
                             clang_getCursorExtent(cursor_child(cursor, 0)));
}

CXCursor cursor_bare(CXCursor cursor)
{
    while (cursor.kind == CXCursor_ParenExpr || cursor_is_implicit_cast(cursor))
        cursor = cursor_child(cursor, 0);
    return cursor;
}

CXCursor cursor_without_hints(CXCursor cursor)
{
    while (cursor.kind == CXCursor_UnexposedStmt && cursor_child_count(cursor) == 1 &&
           clang_isStatement(cursor_child(cursor, 0).kind))
        cursor = cursor_child(cursor, 0);
    return cursor;
}

bool cursor_is_operator(CXCursor cursor, enum CXBinaryOperatorKind kind)
{
    return cursor.kind == CXCursor_BinaryOperator &&
           clang_getCursorBinaryOperatorKind(cursor) == kind;
}

bool cursor_is_step(CXCursor cursor)
{
    const enum CXUnaryOperatorKind kind = clang_getCursorUnaryOperatorKind(cursor);
    return CXUnaryOperator_PostInc <= kind && kind <= CXUnaryOperator_PreDec;
}

bool cursor_is_assignment(CXCursor cursor)
{
    return cursor_is_step(cursor) || cursor.kind == CXCursor_CompoundAssignOperator ||
           cursor_is_operator(cursor, CXBinaryOperator_Assign);
}

bool cursor_has_effect(CXCursor cursor, void *unused)
{
    (void)unused;
    return cursor_is_assignment(cursor) || cursor.kind == CXCursor_CallExpr;
}

bool cursor_is_element(CXCursor cursor)
{
    while (cursor.kind == CXCursor_ParenExpr)
        cursor = cursor_child(cursor, 0);
    return cursor.kind == CXCursor_ArraySubscriptExpr ||
           clang_getCursorUnaryOperatorKind(cursor) == CXUnaryOperator_Deref;
}

bool cursors_are_same(CXCursor a, CXCursor b)
{
    return a.kind == b.kind &&
           clang_equalRanges(clang_getCursorExtent(a), clang_getCursorExtent(b));
}

static bool names(CXCursor cursor, void *declaration)
{
    return cursor.kind == CXCursor_DeclRefExpr &&
           clang_equalCursors(cursor_named(cursor), *(CXCursor *)declaration);
}

bool cursor_mentions(CXCursor cursor, CXCursor declaration)
{
    return cursor_any(cursor, names, &declaration);
}

static bool changes(CXCursor cursor, void *declaration)
{
    return cursor_is_assignment(cursor) && names(cursor_bare(cursor_child(cursor, 0)), declaration);
}

bool cursor_assigns(CXCursor cursor, CXCursor declaration)
{
    return cursor_any(cursor, changes, &declaration);
}

CXCursor cursor_named(CXCursor expression)
{
    expression = cursor_bare(expression);
    if (expression.kind != CXCursor_DeclRefExpr)
        return clang_getNullCursor();
    return clang_getCanonicalCursor(clang_getCursorReferenced(expression));
}

bool cursor_integer(CXCursor expression, int64_t *value)
{
    CXEvalResult result = clang_Cursor_Evaluate(expression);
    if (!result)
        return false;
    bool fits = clang_EvalResult_getKind(result) == CXEval_Int &&
                !(clang_EvalResult_isUnsignedInt(result) &&
                  clang_EvalResult_getAsUnsigned(result) > INT64_MAX);
    if (fits)
        *value = clang_EvalResult_getAsLongLong(result);
    clang_EvalResult_dispose(result);
    return fits;
}

typedef struct {
    bool (*test)(CXCursor cursor, void *context);
    void *context;
    bool found;
} Quest;

static enum CXChildVisitResult apply_test(CXCursor cursor, CXCursor parent, CXClientData data)
{
    Quest *quest = data;
    (void)parent;
    quest->found = quest->found || quest->test(cursor, quest->context);
    return quest->found ? CXChildVisit_Break : CXChildVisit_Recurse;
}

bool cursor_any(CXCursor cursor, bool (*test)(CXCursor cursor, void *context), void *context)
{
    Quest quest = {test, context, test(cursor, context)};
    if (!quest.found)
        clang_visitChildren(cursor, apply_test, &quest);
    return quest.found;
}
