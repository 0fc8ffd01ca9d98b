#include "rewrite/guard/helpers.h"

#include "rewrite/source/declarations.h"
#include "rewrite/source/definitions.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const File *file;
    const Nest *nest;
    SourceRange site, helper;
    size_t first, end; /* the tokens between those two */
    Refusal *refusal;
} HelperCheck;

/* No conditional may hold the helper without the nest. */
static bool is_always_compiled(const HelperCheck *it)
{
    const Tokens *tokens = &it->file->tokens;
    int depth = 0, least = 0;
    for (size_t i = it->first; i < it->end; i++) {
        depth += token_starts_directive(tokens, i, " if ifdef ifndef ") -
                 token_starts_directive(tokens, i, " endif ");
        least = depth < least ? depth : least;
    }
    return it->helper.start < it->site.start ? least == 0 : depth == least;
}

static bool helper_has(const HelperCheck *it, const char *names)
{
    const Tokens *tokens = &it->file->tokens;
    for (size_t i = token_from(tokens, it->helper.start); i < token_from(tokens, it->helper.end);
         i++)
        if (names ? token_is_among(tokens, i, names)
                  : macros_cover(&it->file->macros, tokens->at[i].span.start))
            return true;
    return false;
}

/* Whether the directive that starts there could change what the helper's text means. */
static bool changes_helper(const HelperCheck *it, size_t index)
{
    const Tokens *tokens = &it->file->tokens;
    if (token_starts_directive(tokens, index, " include "))
        return it->helper.start > it->site.start || helper_has(it, NULL);
    if (!token_starts_directive(tokens, index, " define undef ") || index + 2 >= tokens->count)
        return false;
    char *name = token_text(tokens, index + 2),
         *names = definitions_reaching(&it->file->macros, name);
    const bool changes = helper_has(it, names);
    free(names);
    free(name);
    return changes;
}

static bool check_directives(const HelperCheck *it)
{
    const Tokens *tokens = &it->file->tokens;
    for (size_t i = token_from(tokens, it->helper.start); i < token_from(tokens, it->helper.end);
         i++)
        if (tokens->at[i].starts_directive && !token_starts_hint(tokens, i))
            return refuse(it->refusal, tokens->at[i].line,
                          "its helper holds a preprocessor directive");
    for (size_t i = it->first; i < it->end; i++)
        if (changes_helper(it, i))
            return refuse(
                it->refusal, tokens->at[i].line,
                "this directive lies between the nest and its helper; move it above both");
    return is_always_compiled(it) ||
           refuse(it->refusal, tokens->at[token_from(tokens, it->helper.start)].line,
                  "other flags could replace this helper; define it outside any #if");
}

static bool declares_name(CXCursor cursor, void *name)
{
    char *own = cursor_name(cursor);
    const bool declares = clang_isDeclaration(cursor.kind) && strcmp(own, name) == 0;
    free(own);
    return declares;
}

/* Gives true if it refuses, which ends the walk. */
static bool is_unknown_at_nest(CXCursor cursor, void *context)
{
    const HelperCheck *it = context;
    CXCursor declaration = clang_getCanonicalCursor(clang_getCursorReferenced(cursor));
    const SourceRange span = unit_span(&it->file->unit, clang_getCursorExtent(declaration));
    if ((cursor.kind != CXCursor_DeclRefExpr && cursor.kind != CXCursor_TypeRef) ||
        range_holds(it->helper, span) || declaration.kind == CXCursor_FunctionDecl)
        return false;
    char *name = cursor_name(declaration);
    if (span.start > it->site.start || cursor_any(it->nest->function, declares_name, name))
        refusal_set(it->refusal, cursor_line(cursor),
                    "the helper's %s has another meaning, or none, at the nest; rename or move it",
                    name);
    free(name);
    return is_refused(it->refusal);
}

bool helpers_check(const File *file, const Nest *nest, const Tree *tree, SourceRange site,
                   Refusal *refusal)
{
    for (size_t i = 0; i < tree->helpers.count; i++) {
        const SourceRange helper = macros_widen(&file->macros, tree->helpers.at[i]);
        const bool is_before = helper.start < site.start;
        HelperCheck check = {file,
                             nest,
                             site,
                             helper,
                             token_from(&file->tokens, is_before ? helper.end : site.end),
                             token_from(&file->tokens, is_before ? site.start : helper.start),
                             refusal};
        if (!check_directives(&check) ||
            cursor_any(tree->helpers.at[i], is_unknown_at_nest, &check))
            return false;
    }
    return true;
}
