#include "rewrite/source/likeness.h"

#include "rewrite/source/declarations.h"
#include "rewrite/source/statements.h"

#include <stdlib.h>

enum { DEEPEST_CALL = 2 };

static bool may_be_real(CXCursor operand)
{
    operand = cursor_bare(operand);
    const enum CXTypeKind kind = clang_getCanonicalType(clang_getCursorType(operand)).kind;
    return operand.kind != CXCursor_FloatingLiteral && (kind < CXType_Bool || kind > CXType_Int128);
}

static bool is_product(CXCursor cursor)
{
    if (cursor.kind == CXCursor_CallExpr)
        return cursor_is_library_function(cursor_named(cursor_child(cursor, 0)), "fma");
    return cursor_is_operator(cursor, CXBinaryOperator_Mul) &&
           may_be_real(cursor_child(cursor, 0)) && may_be_real(cursor_child(cursor, 1));
}

static int depth_within(const Unit *unit, CXCursor cursor, int calls)
{
    int depth = is_product(cursor) ? 0 : -1;
    Cursors parts = cursor_children(cursor);
    CXCursor callee = clang_getCursorDefinition(cursor);
    const bool enters = cursor.kind == CXCursor_CallExpr && calls < DEEPEST_CALL &&
                        unit_span(unit, clang_getCursorExtent(callee)).end > 0;
    for (size_t i = 0; i < parts.count + enters; i++) {
        const int inner = i < parts.count ? depth_within(unit, parts.at[i], calls)
                                          : depth_within(unit, callee, calls + 1);
        depth = inner > depth && (i < parts.count || inner < KERNEL_DEPTH) ? inner : depth;
    }
    free(parts.at);
    return depth + (depth >= 0 && (cursor_is_loop(cursor) || cursor.kind == CXCursor_DoStmt ||
                                   cursor.kind == CXCursor_CXXForRangeStmt));
}

int depth_of_products(const Unit *unit, CXCursor statement)
{
    return depth_within(unit, statement, 0);
}
