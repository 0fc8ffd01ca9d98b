#include "rewrite/source/starts.h"

#include <stdlib.h>
#include <string.h>

/* The last value that a declaration, an assignment or a list of them gives the variable. */
static CXCursor value_given(CXCursor statement, CXCursor variable)
{
    if (statement.kind == CXCursor_VarDecl && clang_equalCursors(statement, variable))
        return clang_Cursor_getVarDeclInitializer(statement);
    if (cursor_is_operator(statement, CXBinaryOperator_Assign) &&
        clang_equalCursors(cursor_named(cursor_child(statement, 0)), variable))
        return cursor_child(statement, 1);
    CXCursor value = clang_getNullCursor();
    const bool is_list = statement.kind == CXCursor_DeclStmt ||
                         cursor_is_operator(statement, CXBinaryOperator_Comma);
    for (size_t i = is_list ? cursor_child_count(statement) : 0;
         i-- > 0 && clang_Cursor_isNull(value);)
        value = value_given(cursor_child(statement, i), variable);
    return value;
}

static bool hides(CXCursor cursor, void *declaration)
{
    CXCursor hidden = *(CXCursor *)declaration;
    if (!clang_isDeclaration(cursor.kind) || clang_equalCursors(cursor, hidden))
        return false;
    char *name = cursor_name(cursor), *other = cursor_name(hidden);
    const bool same = strcmp(name, other) == 0;
    free(other);
    free(name);
    return same;
}

/* Whether the statement changes or hides what the cursor names. */
static bool is_spoiled(CXCursor cursor, void *context)
{
    CXCursor statement = *(CXCursor *)context, declaration = cursor_named(cursor);
    return cursor.kind == CXCursor_DeclRefExpr &&
           (cursor_assigns(statement, declaration) ||
            (statement.kind == CXCursor_DeclStmt && cursor_any(statement, hides, &declaration)));
}

static bool has_conditional_between(const File *file, CXCursor first, CXCursor last)
{
    const Tokens *tokens = &file->tokens;
    const size_t end = token_from(tokens, macros_widen(&file->macros, last).start);
    for (size_t i = token_from(tokens, macros_widen(&file->macros, first).start); i < end; i++)
        if (token_starts_conditional(tokens, i))
            return true;
    return false;
}

static bool lasts_until(const File *file, const Nest *nest, size_t from, CXCursor value)
{
    CXCursor *sibling = nest->siblings.at;
    for (size_t i = from + 1; i < nest->first; i++)
        if (cursor_any(value, is_spoiled, &sibling[i]))
            return false;
    return !cursor_any(value, cursor_has_effect, NULL) &&
           !has_conditional_between(file, sibling[from], sibling[nest->first]);
}

CXCursor start_of_variable(const File *file, const Nest *nest, CXCursor variable)
{
    for (size_t i = nest->first; nest->parent.kind == CXCursor_CompoundStmt && i-- > 0;) {
        CXCursor statement = nest->siblings.at[i], value = value_given(statement, variable);
        if (!clang_Cursor_isNull(value))
            return !cursor_mentions(value, variable) && lasts_until(file, nest, i, value)
                       ? value
                       : clang_getNullCursor();
        if (cursor_assigns(statement, variable))
            break;
    }
    return clang_getNullCursor();
}

bool nest_assigns(const Nest *nest, CXCursor variable)
{
    for (size_t i = nest->first; i < nest->last; i++)
        if (cursor_assigns(nest->siblings.at[i], variable))
            return true;
    return false;
}
