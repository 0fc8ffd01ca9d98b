#include "rewrite/source/constants.h"

/* How many variables and calls a value is followed through. */
enum { MOST_HOPS = 4 };

typedef struct {
    CXCursor variable, function, assigned;
    unsigned argument;
    int hops, changes;
    bool found;
    int64_t value;
} Trail;

static bool follow_variable(CXCursor variable, int hops, int64_t *value);

static bool follow_expression(CXCursor expression, int hops, int64_t *value)
{
    if (clang_Cursor_isNull(expression))
        return false;
    return cursor_integer(expression, value) ||
           (hops < MOST_HOPS && follow_variable(cursor_named(expression), hops + 1, value));
}

static bool note_call(CXCursor cursor, void *context)
{
    Trail *trail = context;
    int64_t passed = 0;
    if (cursor.kind == CXCursor_CallExpr &&
        clang_equalCursors(cursor_named(cursor_child(cursor, 0)), trail->function) &&
        follow_expression(clang_Cursor_getArgument(cursor, trail->argument), trail->hops,
                          &passed)) {
        trail->value = trail->found && trail->value > passed ? trail->value : passed;
        trail->found = true;
    }
    return false;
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

static bool follow_calls(Trail *trail, CXCursor function, int64_t *value)
{
    int count = clang_Cursor_getNumArguments(function);
    while (
        (int)trail->argument < count &&
        !clang_equalCursors(clang_Cursor_getArgument(function, trail->argument), trail->variable))
        trail->argument++;
    trail->function = clang_getCanonicalCursor(function);
    cursor_any(clang_getTranslationUnitCursor(clang_Cursor_getTranslationUnit(function)), note_call,
               trail);
    *value = trail->value;
    return trail->found;
}

static bool follow_variable(CXCursor variable, int hops, int64_t *value)
{
    if (variable.kind == CXCursor_EnumConstantDecl) {
        *value = clang_getEnumConstantDeclValue(variable);
        return true;
    }
    if (variable.kind != CXCursor_VarDecl && variable.kind != CXCursor_ParmDecl)
        return false;
    Trail trail = {.variable = variable, .hops = hops};
    CXCursor scope = clang_getCursorSemanticParent(variable);
    cursor_any(scope, note_change, &trail);
    if (trail.changes > 0)
        return trail.changes == 1 && follow_expression(trail.assigned, hops, value);
    if (variable.kind == CXCursor_ParmDecl)
        return follow_calls(&trail, scope, value);
    return follow_expression(
        clang_Cursor_getVarDeclInitializer(clang_getCursorDefinition(variable)), hops, value);
}

bool constant_of_variable(CXCursor declaration, int64_t *value)
{
    return follow_variable(declaration, 0, value);
}
