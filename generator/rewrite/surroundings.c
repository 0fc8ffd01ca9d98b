#include "rewrite/surroundings.h"

#include "rewrite/source/liveness.h"

#include <stdlib.h>
#include <string.h>

static bool is_outer_accumulator(const Variable *variable)
{
    return variable->written && !variable->is_counter && !variable->local;
}

/* The model takes an integer in memory as fixed, so it must not be a counter by another name. */
static bool must_be_unexposed(const Tree *tree, const Variable *variable)
{
    bool reads_memory = false;
    for (size_t i = 0; i < tree->node_count; i++)
        reads_memory |= tree->node[i]->type.class == CLASS_INTEGER &&
                        (tree->node[i]->kind == NODE_INDEX || tree->node[i]->kind == NODE_MEMBER);
    return reads_memory && variable->is_counter && !variable->local;
}

bool surroundings_rely_on(const Tree *tree, const Variable *variable)
{
    return is_outer_accumulator(variable) || must_be_unexposed(tree, variable);
}

/* The kernel sums in another order, so it has no accumulators to leave behind. */
static bool check_accumulators(const Nest *nest, const Tree *tree, Refusal *refusal)
{
    for (size_t i = 0; i < tree->variable_count; i++) {
        const Variable *it = tree->variable[i];
        if (is_outer_accumulator(it) && !is_dead_after(nest, it->declaration))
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
                          "a size that it reads from memory could be its counter %s", it->name);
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
        const char *name = node->kind == NODE_MEMBER ? node->text
                           : node->variable          ? node->variable->name
                                                     : NULL;
        const Macro *macro = name ? macro_find(&file->macros, name, offset) : NULL;
        if (macro && !clang_Cursor_isMacroFunctionLike(macro->definition))
            return refuse(refusal, node->line, "%s is the name of a macro too", name);
    }
    return true;
}

static bool check_dialect(const File *file, const Nest *nest, const Target *target,
                          Refusal *refusal)
{
    const Macros *macros = &file->macros;
    if (!macro_find(macros, "__STDC_VERSION__", 0))
        return refuse(refusal, nest_line(nest), "the kernel needs C99 or later");
    if (target->architecture && !macro_find(macros, target->architecture, 0))
        return refuse(refusal, nest_line(nest), "these flags do not build for --target %s",
                      target->name);
    return !clang_Cursor_isFunctionInlined(nest->function) ||
           clang_getCursorLinkage(nest->function) == CXLinkage_Internal ||
           refuse(refusal, nest_line(nest), "its function is inline but not static");
}

bool surroundings_check(const File *file, const Nest *nest, const Tree *tree, const Target *target,
                        SourceRange *site, Refusal *refusal)
{
    return check_accumulators(nest, tree, refusal) && check_counters(nest, tree, refusal) &&
           check_library(file, nest, refusal) && site_find(file, nest, site, refusal) &&
           check_names(file, tree, site->start, refusal) &&
           check_dialect(file, nest, target, refusal);
}
