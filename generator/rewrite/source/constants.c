#include "rewrite/source/constants.h"

#include "base/memory.h"

/* How many variables and calls a value is followed through. */
enum { MOST_HOPS = 4 };

typedef struct {
    const Cursors *calls;
    CXCursor variable, assigned;
    int hops, changes;
} Trail;

static bool follow_variable(const Cursors *calls, CXCursor variable, int hops, int64_t *value);

static bool follow_expression(const Trail *trail, CXCursor expression, int64_t *value)
{
    if (clang_Cursor_isNull(expression))
        return false;
    return cursor_integer(expression, value) ||
           (trail->hops < MOST_HOPS &&
            follow_variable(trail->calls, cursor_named(expression), trail->hops + 1, value));
}

/* Only a variable that is read is wrapped in an implicit cast. */
static bool note_change(CXCursor cursor, void *context)
{
    Trail *trail = context;
    if (cursor.kind != CXCursor_BinaryOperator && cursor.kind != CXCursor_UnaryOperator &&
        cursor.kind != CXCursor_CompoundAssignOperator)
        return false;
    CXCursor operand = cursor_child(cursor, 0);
    if (cursor_is_implicit_cast(operand) ||
        !clang_equalCursors(cursor_named(operand), trail->variable))
        return false;
    bool plain = cursor_is_operator(cursor, CXBinaryOperator_Assign);
    trail->assigned = plain ? cursor_child(cursor, 1) : clang_getNullCursor();
    trail->changes++;
    return false;
}

static enum CXChildVisitResult note_own_call(CXCursor cursor, CXCursor parent, CXClientData context)
{
    (void)parent;
    Cursors *calls = context;
    if (clang_isDeclaration(cursor.kind) &&
        !clang_Location_isFromMainFile(clang_getCursorLocation(cursor)))
        return CXChildVisit_Continue;
    if (cursor.kind == CXCursor_CallExpr)
        APPEND(calls->at, calls->count, cursor);
    return CXChildVisit_Recurse;
}

Cursors calls_in_own_code(CXTranslationUnit unit)
{
    Cursors calls = {0};
    clang_visitChildren(clang_getTranslationUnitCursor(unit), note_own_call, &calls);
    return calls;
}

static bool follow_calls(const Trail *trail, CXCursor function, int64_t *value)
{
    const int count = clang_Cursor_getNumArguments(function);
    unsigned argument = 0;
    while ((int)argument < count &&
           !clang_equalCursors(clang_Cursor_getArgument(function, argument), trail->variable))
        argument++;
    function = clang_getCanonicalCursor(function);
    bool found = false;
    for (size_t i = 0; i < trail->calls->count; i++) {
        const CXCursor call = trail->calls->at[i];
        int64_t passed = 0;
        if (clang_equalCursors(clang_getCanonicalCursor(clang_getCursorReferenced(call)),
                               function) &&
            follow_expression(trail, clang_Cursor_getArgument(call, argument), &passed)) {
            *value = found && *value > passed ? *value : passed;
            found = true;
        }
    }
    return found;
}

static bool follow_variable(const Cursors *calls, CXCursor variable, int hops, int64_t *value)
{
    if (variable.kind == CXCursor_EnumConstantDecl) {
        *value = clang_getEnumConstantDeclValue(variable);
        return true;
    }
    if (variable.kind != CXCursor_VarDecl && variable.kind != CXCursor_ParmDecl)
        return false;
    Trail trail = {calls, variable, .hops = hops};
    CXCursor scope = clang_getCursorSemanticParent(variable);
    cursor_any(scope, note_change, &trail);
    if (trail.changes > 0)
        return trail.changes == 1 && follow_expression(&trail, trail.assigned, value);
    if (variable.kind == CXCursor_ParmDecl)
        return follow_calls(&trail, scope, value);
    return follow_expression(
        &trail, clang_Cursor_getVarDeclInitializer(clang_getCursorDefinition(variable)), value);
}

bool constant_of_variable(const Cursors *calls, CXCursor declaration, int64_t *value)
{
    return follow_variable(calls, declaration, 0, value);
}

bool is_true_constant(CXCursor declaration)
{
    CXCursor initialiser =
        clang_Cursor_getVarDeclInitializer(clang_getCursorDefinition(declaration));
    return declaration.kind == CXCursor_EnumConstantDecl ||
           (declaration.kind == CXCursor_VarDecl && !clang_Cursor_isNull(initialiser) &&
            clang_isConstQualifiedType(clang_getCanonicalType(clang_getCursorType(declaration))) &&
            cursor_integer(initialiser, &(int64_t){0}));
}
