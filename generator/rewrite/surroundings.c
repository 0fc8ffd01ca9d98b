#include "rewrite/surroundings.h"

#include "rewrite/guard/overlap.h"
#include "rewrite/source/declarations.h"
#include "rewrite/source/liveness.h"

#include <stdlib.h>
#include <string.h>

/* The kernel sums in another order, so it has no accumulators to leave behind. Nor does the guard
 * set an index or a pointer whose last value is unknown. */
static bool must_be_dead(const Variable *variable)
{
    return !variable->local && (variable->written || (variable->assigned && variable->value &&
                                                      !variable_has_last_value(variable)));
}

/* The model takes an integer or a pointer in memory as fixed, so it must not be a variable that the
 * nest changes, by another name. */
static bool must_be_unexposed(const Tree *tree, const Variable *variable)
{
    const bool is_pointer =
        type_inside(clang_getCursorType(variable->declaration)).kind != CXType_Invalid;
    for (size_t i = 0; variable_is_changed(variable) && i < tree->node_count; i++)
        if (tree->node[i]->type.class == (is_pointer ? CLASS_POINTER : CLASS_INTEGER) &&
            node_reads_memory(tree->node[i]))
            return true;
    return false;
}

bool surroundings_rely_on(const Tree *tree, const Variable *variable)
{
    return must_be_dead(variable) || must_be_unexposed(tree, variable);
}

static bool check_accumulators(const Nest *nest, const Tree *tree, Refusal *refusal)
{
    for (size_t i = 0; i < tree->variable_count; i++) {
        const Variable *it = tree->variable[i];
        if (must_be_dead(it) && !is_dead_after(nest, it->declaration))
            return refuse(refusal, nest_line(nest),
                          "what it leaves in %s may be read afterwards; declare %s in the loop",
                          it->name, it->name);
    }
    return true;
}

static bool check_counters(const Nest *nest, const Tree *tree, Refusal *refusal)
{
    for (size_t i = 0; i < tree->variable_count; i++) {
        const Variable *it = tree->variable[i];
        if (must_be_unexposed(tree, it) && is_exposed(nest, it->declaration))
            return refuse(refusal, nest_line(nest),
                          "something that it reads from memory could be its counter %s; declare "
                          "that in the loop",
                          it->name);
    }
    return true;
}

/* The kernel's calls of the C library would reach anything else of the same name. */
static bool hides_library(CXCursor cursor)
{
    if (cursor.kind != CXCursor_VarDecl && (cursor.kind != CXCursor_FunctionDecl ||
                                            clang_getCursorLinkage(cursor) != CXLinkage_Internal))
        return false;
    char *name = cursor_name(cursor), *word = string_format(" %s ", name);
    bool hides = strstr(" malloc free memcpy memmove memset sqrt sqrtf fma fmaf ", word) != NULL;
    free(word);
    free(name);
    return hides;
}

static bool check_library(const File *file, const Nest *nest, Refusal *refusal)
{
    Cursors top = cursor_children(clang_getTranslationUnitCursor(file->unit.parsed));
    size_t i = 0;
    while (i < top.count && !hides_library(top.at[i]))
        i++;
    unsigned line = i < top.count ? cursor_line(top.at[i]) : nest_line(nest);
    free(top.at);
    return i == top.count ||
           refuse(refusal, line, "this hides a function of the C library that the kernel calls");
}

/* The call is written from the tree, in which macros are already expanded. */
static bool check_names(const File *file, const Tree *tree, unsigned offset, Refusal *refusal)
{
    for (size_t i = 0; i < tree->node_count; i++) {
        const Node *node = tree->node[i];
        const char *name =
            node->kind == NODE_MEMBER ? node->text
            : node->variable && (!node->variable->local || node->variable->stands_for)
                ? node->variable->name
                : NULL;
        const Macro *macro = name ? macro_find(&file->macros, name, offset) : NULL;
        if (macro && !clang_Cursor_isMacroFunctionLike(macro->definition))
            return refuse(refusal, node->line, "%s is the name of a macro too", name);
        if (name && node->variable && cursor_has_outer_namesake(node->variable->declaration))
            return refuse(refusal, node->line, "%s is declared outside its namespace too", name);
    }
    return true;
}

static bool is_constant_function(const File *file, CXCursor function)
{
    const Tokens *tokens = &file->tokens;
    CXCursor body = cursor_child(function, cursor_child_count(function) - 1);
    const size_t end = token_from(tokens, macros_widen(&file->macros, body).start);
    for (size_t i = token_from(tokens, macros_widen(&file->macros, function).start); i < end; i++)
        if (token_is_among(tokens, i, " constexpr consteval "))
            return true;
    return false;
}

/* A template is read once, for all of its types. */
static bool check_function(const File *file, const Nest *nest, Refusal *refusal)
{
    for (CXCursor scope = nest->function; clang_isDeclaration(scope.kind);
         scope = clang_getCursorSemanticParent(scope))
        if (scope.kind == CXCursor_FunctionTemplate || scope.kind == CXCursor_ClassTemplate)
            return refuse(refusal, nest_line(nest),
                          "it is in a template; move it to a plain function");
    if (file->unit.is_cpp)
        return !is_constant_function(file, nest->function) ||
               refuse(refusal, nest_line(nest), "its function is constexpr");
    return !clang_Cursor_isFunctionInlined(nest->function) ||
           clang_getCursorLinkage(nest->function) == CXLinkage_Internal ||
           refuse(refusal, nest_line(nest), "its function is inline but not static");
}

static bool check_dialect(const File *file, const Nest *nest, const Target *target,
                          Refusal *refusal)
{
    const Macros *macros = &file->macros;
    if (!macro_find(macros, file->unit.is_cpp ? "__cpp_static_assert" : "__STDC_VERSION__", 0))
        return refuse(refusal, nest_line(nest), "the kernel needs C99 or C++11, or later");
    return !target->architecture || macro_find(macros, target->architecture, 0) ||
           refuse(refusal, nest_line(nest), "these flags do not build for --target %s",
                  target->name);
}

bool surroundings_check(const File *file, const Nest *nest, const Tree *tree, const Target *target,
                        SourceRange *site, Refusal *refusal)
{
    return check_function(file, nest, refusal) && check_accumulators(nest, tree, refusal) &&
           check_counters(nest, tree, refusal) && check_library(file, nest, refusal) &&
           site_find(file, nest, site, refusal) && check_names(file, tree, site->start, refusal) &&
           check_dialect(file, nest, target, refusal);
}
