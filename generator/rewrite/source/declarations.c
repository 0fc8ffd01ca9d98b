#include "rewrite/source/declarations.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static bool is_function(CXCursor cursor)
{
    return cursor.kind == CXCursor_FunctionDecl || cursor.kind == CXCursor_CXXMethod ||
           cursor.kind == CXCursor_Constructor || cursor.kind == CXCursor_FunctionTemplate;
}

static bool has_members(CXCursor cursor)
{
    return cursor.kind == CXCursor_Namespace || cursor.kind == CXCursor_StructDecl ||
           cursor.kind == CXCursor_ClassDecl || cursor.kind == CXCursor_ClassTemplate ||
           cursor.kind == CXCursor_LinkageSpec;
}

static void add_functions(const Unit *unit, CXCursor parent, Cursors *functions)
{
    Cursors members = cursor_children(parent);
    for (const CXCursor *it = members.at; it < members.at + members.count; it++) {
        if (unit_span(unit, clang_getCursorExtent(*it)).end == 0)
            continue;
        if (has_members(*it))
            add_functions(unit, *it, functions);
        else if (is_function(*it) && clang_isCursorDefinition(*it))
            APPEND(functions->at, functions->count, *it);
    }
    free(members.at);
}

Cursors functions_defined(const Unit *unit)
{
    Cursors functions = {0};
    add_functions(unit, clang_getTranslationUnitCursor(unit->parsed), &functions);
    return functions;
}

bool cursor_has_name(CXCursor declaration)
{
    char *name = cursor_name(declaration);
    const bool has_name = *name && !strchr(name, '(');
    free(name);
    return has_name;
}

static void add_scopes(Text *text, CXCursor declaration)
{
    CXCursor scope = clang_getCursorSemanticParent(declaration);
    if (!has_members(scope) && scope.kind != CXCursor_EnumDecl)
        return;
    add_scopes(text, scope);
    if (cursor_has_name(scope) &&
        (scope.kind != CXCursor_EnumDecl || clang_EnumDecl_isScoped(scope))) {
        char *name = cursor_name(scope);
        text_add(text, "%s::", name);
        free(name);
    }
}

char *cursor_full_name(CXCursor declaration)
{
    Text text = {0};
    char *name = clang_Cursor_isNull(declaration) ? string_copy("this") : cursor_name(declaration);
    add_scopes(&text, declaration);
    text_add(&text, "%s", name);
    free(name);
    return text_take(&text);
}

bool cursor_is_global(CXCursor declaration)
{
    const CXCursor scope = clang_getCursorSemanticParent(declaration);
    return scope.kind == CXCursor_TranslationUnit ||
           ((has_members(scope) || scope.kind == CXCursor_EnumDecl) && cursor_is_global(scope));
}

bool cursor_has_outer_namesake(CXCursor declaration)
{
    const CXCursor scope = clang_getCursorSemanticParent(declaration);
    if (scope.kind != CXCursor_Namespace || cursor_has_name(scope))
        return false;
    char *name = cursor_name(declaration);
    Cursors outer = cursor_children(clang_getCursorSemanticParent(scope));
    size_t i = 0;
    while (i < outer.count &&
           !(clang_isDeclaration(outer.at[i].kind) && cursor_is_called(outer.at[i], name)))
        i++;
    free(outer.at);
    free(name);
    return i < outer.count;
}

bool cursor_is_called(CXCursor declaration, const char *name)
{
    char *own = cursor_name(declaration), *full = cursor_full_name(declaration);
    const bool is_called = strcmp(own, name) == 0 || strcmp(full, name) == 0;
    free(full);
    free(own);
    return is_called;
}

bool cursor_is_automatic(CXCursor declaration)
{
    return declaration.kind == CXCursor_ParmDecl ||
           (declaration.kind == CXCursor_VarDecl &&
            clang_Cursor_hasVarDeclGlobalStorage(declaration) == 0);
}

bool cursor_is_reference(CXCursor declaration)
{
    const enum CXTypeKind kind = clang_getCanonicalType(clang_getCursorType(declaration)).kind;
    return kind == CXType_LValueReference || kind == CXType_RValueReference;
}

CXType type_inside(CXType type)
{
    type = clang_getCanonicalType(type);
    return clang_getCanonicalType(type.kind == CXType_Pointer ? clang_getPointeeType(type)
                                                              : clang_getArrayElementType(type));
}

static bool holds_variable_array(CXType type)
{
    return type.kind == CXType_VariableArray ||
           (type.kind != CXType_Invalid && holds_variable_array(type_inside(type)));
}

bool cursor_has_variable_rows(CXCursor declaration)
{
    return holds_variable_array(type_inside(clang_getCursorType(declaration))) ||
           (declaration.kind == CXCursor_ParmDecl &&
            cursor_any(declaration, cursor_has_effect, NULL));
}

static bool are_alike(CXType a, CXType b)
{
    if (type_inside(a).kind == CXType_Invalid || a.kind != b.kind)
        return clang_equalTypes(clang_getUnqualifiedType(a), clang_getUnqualifiedType(b));
    if (a.kind == CXType_VariableArray)
        return clang_equalTypes(a, b);
    return clang_getArraySize(a) == clang_getArraySize(b) && types_point_alike(a, b);
}

bool types_point_alike(CXType a, CXType b)
{
    if (type_inside(a).kind == CXType_Invalid || type_inside(b).kind == CXType_Invalid)
        return are_alike(clang_getCanonicalType(a), clang_getCanonicalType(b));
    return are_alike(type_inside(a), type_inside(b));
}

/* C++'s library defines its overloads in its headers. */
bool cursor_is_library_function(CXCursor function, const char *stem)
{
    char *whole = cursor_name(function);
    const char *name = whole + (strncmp(whole, "__builtin_", 10) == 0 ? 10 : 0);
    const size_t length = strlen(stem);
    const bool is_named = function.kind == CXCursor_FunctionDecl &&
                          strncmp(name, stem, length) == 0 &&
                          (!name[length] || strcmp(name + length, "f") == 0);
    char *full = cursor_full_name(function);
    const bool is_global = strcmp(full, whole) == 0;
    free(full);
    free(whole);
    CXCursor definition = clang_getCursorDefinition(function);
    if (is_named && !clang_Cursor_isNull(definition))
        return clang_Location_isInSystemHeader(clang_getCursorLocation(definition));
    return is_named && is_global && clang_getCursorLinkage(function) == CXLinkage_External;
}

static bool has_replacing_attribute(CXCursor declaration)
{
    static const char *const starts[] = {"((weak", "((alias", "((ifunc", "((target",
                                         "((gnu_inline"};
    CXPrintingPolicy policy = clang_getCursorPrintingPolicy(declaration);
    clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_TerseOutput, 1);
    char *head = string_from_clang(clang_getCursorPrettyPrinted(declaration, policy));
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        found = found || strstr(head, starts[i]);
    clang_PrintingPolicy_dispose(policy);
    free(head);
    return found;
}

bool cursor_may_be_replaced(CXCursor definition)
{
    return has_replacing_attribute(definition) ||
           has_replacing_attribute(clang_getCanonicalCursor(definition));
}
