#include "rewrite/source/statements.h"

#include <stdlib.h>
#include <string.h>

bool cursor_is_loop(CXCursor cursor)
{
    return cursor.kind == CXCursor_ForStmt || cursor.kind == CXCursor_WhileStmt;
}

/* The offsets of the two semicolons in its head, if the file itself has them. */
static bool find_semicolons(const File *file, CXCursor loop, unsigned offset[2])
{
    const Tokens *tokens = &file->tokens;
    size_t index = token_from(tokens, unit_span(&file->unit, clang_getCursorExtent(loop)).start);
    if (!token_is_among(tokens, index, " for ") || !token_is_among(tokens, index + 1, " ( "))
        return false;
    int found = 0;
    index += 2;
    for (int depth = 1; depth > 0 && index < tokens->count; index++) {
        depth += token_is_among(tokens, index, " ( { ") - token_is_among(tokens, index, " ) } ");
        if (depth == 1 && found < 2 && token_is_among(tokens, index, " ; "))
            offset[found++] = tokens->at[index].span.start;
    }
    return found == 2;
}

static bool place_clauses(const File *file, CXCursor loop, const Cursors *children,
                          LoopParts *parts)
{
    CXCursor *const clause[] = {&parts->first, &parts->test, &parts->step};
    unsigned semicolon[2];
    const bool has_text = find_semicolons(file, loop, semicolon);
    if (!has_text && children->count != 4)
        return false;
    for (size_t i = 0; i + 1 < children->count; i++) {
        const unsigned start = unit_span(&file->unit, clang_getCursorExtent(children->at[i])).start;
        CXCursor *place =
            clause[has_text ? (size_t)(start > semicolon[0]) + (start > semicolon[1]) : i];
        if (!clang_Cursor_isNull(*place) || clang_isDeclaration(children->at[i].kind))
            return false;
        *place = children->at[i];
    }
    return true;
}

bool loop_parts(const File *file, CXCursor loop, LoopParts *parts)
{
    Cursors children = cursor_children(loop);
    const CXCursor none = clang_getNullCursor();
    const bool is_while = loop.kind == CXCursor_WhileStmt;
    *parts =
        (LoopParts){none, is_while ? children.at[0] : none, none, children.at[children.count - 1]};
    const bool placed =
        is_while ? children.count == 2 : place_clauses(file, loop, &children, parts);
    free(children.at);
    return placed && clang_isExpression(parts->test.kind);
}

/* In C++, `if (a; b) c;` has the children of `if (a) b; else c;`. Only the first has a semicolon
 * straight after a. */
bool cursor_is_plain_if(const Unit *unit, CXCursor cursor)
{
    const size_t count = cursor_child_count(cursor);
    CXCursor head = cursor_child(cursor, 0), next = cursor_child(cursor, 1);
    if (count > 3 || !clang_isExpression(head.kind))
        return false;
    if (!unit->is_cpp || cursor.kind != CXCursor_IfStmt || count == 2 ||
        !clang_isExpression(next.kind))
        return true;
    const unsigned end = unit_span(unit, clang_getCursorExtent(head)).end,
                   start = unit_span(unit, clang_getCursorExtent(next)).start;
    return end > 0 && end < start && !memchr(unit->text.data + end, ';', start - end);
}

static bool never_returns(CXCursor call)
{
    char *name = cursor_name(call), *word = string_format(" %s ", name);
    const bool found =
        strstr(" exit _exit _Exit quick_exit abort longjmp err errx __assert_fail ", word) != NULL;
    free(word);
    free(name);
    return found;
}

bool cursor_leaves(CXCursor statement)
{
    statement = cursor_bare(statement);
    const size_t count = cursor_child_count(statement);
    switch (statement.kind) {
    case CXCursor_ReturnStmt:
    case CXCursor_BreakStmt:
    case CXCursor_GotoStmt:
    case CXCursor_CXXThrowExpr:
        return true;
    case CXCursor_CallExpr:
        return never_returns(statement);
    case CXCursor_CompoundStmt:
        return count > 0 && cursor_leaves(cursor_child(statement, count - 1));
    default:
        return false;
    }
}

static bool could_act(CXCursor cursor, void *unused)
{
    (void)unused;
    return cursor_has_effect(cursor, NULL) || clang_isStatement(cursor.kind) ||
           clang_isVolatileQualifiedType(clang_getCanonicalType(clang_getCursorType(cursor))) ||
           cursor.kind == CXCursor_CXXThrowExpr || cursor.kind == CXCursor_CXXNewExpr ||
           cursor.kind == CXCursor_CXXDeleteExpr ||
           (cursor.kind == CXCursor_UnexposedExpr && !cursor_is_implicit_cast(cursor));
}

/* `assert` holds its condition in a sizeof, which evaluates nothing of an int. */
bool cursor_is_idle_cast(CXCursor cursor)
{
    CXCursor operand = cursor_bare(cursor_child(cursor, cursor_child_count(cursor) - 1));
    if (cursor.kind != CXCursor_CStyleCastExpr && cursor.kind != CXCursor_CXXStaticCastExpr &&
        cursor.kind != CXCursor_CXXFunctionalCastExpr)
        return false;
    return (operand.kind == CXCursor_UnaryExpr && cursor_integer(operand, &(int64_t){0})) ||
           !cursor_any(operand, could_act, NULL);
}
