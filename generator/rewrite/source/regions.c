#include "rewrite/source/regions.h"

#include "base/memory.h"
#include "rewrite/source/declarations.h"

#include <stdlib.h>
#include <string.h>

static bool find_function(const File *file, const char *function, Regions *regions, Error *error)
{
    size_t before = regions->count;
    Cursors all = functions_defined(&file->unit);
    for (const CXCursor *cursor = all.at; cursor < all.at + all.count; cursor++)
        if (cursor_is_called(*cursor, function))
            APPEND(regions->at, regions->count, macros_widen(&file->macros, *cursor));
    free(all.at);
    return regions->count > before ||
           fail(error, STATUS_USAGE, "%s defines no function '%s'", file->unit.path, function);
}

static bool unmatched(const File *file, const Token *token, const char *word, const char *partner,
                      Error *error)
{
    return fail(error, STATUS_USAGE, "%s:%u: this #pragma %s has no #pragma %s", file->unit.path,
                token->line, word, partner);
}

static bool find_scops(const File *file, Regions *regions, Error *error)
{
    const Tokens *tokens = &file->tokens;
    const Token *open = NULL;
    for (size_t i = 0; i < tokens->count; i++) {
        const Token *token = &tokens->at[i];
        if (token->skipped || !token_starts_pragma(tokens, i, " scop endscop "))
            continue;
        bool opens = token_starts_pragma(tokens, i, " scop ");
        if (opens && open)
            break;
        if (!opens && !open)
            return unmatched(file, token, "endscop", "scop", error);
        if (open)
            APPEND(regions->at, regions->count,
                   ((SourceRange){open->span.start, token->span.start}));
        open = opens ? token : NULL;
    }
    if (open)
        return unmatched(file, open, "scop", "endscop", error);
    return regions->count > 0 ||
           fail(error, STATUS_NO,
                "%s has no #pragma scop, so there is nothing to rewrite\n"
                "put the loops between #pragma scop and #pragma endscop, or give --function; "
                "--list finds them",
                file->unit.path);
}

bool regions_find(const File *file, const Names *functions, Regions *regions, Error *error)
{
    *regions = (Regions){0};
    for (size_t i = 0; i < functions->count; i++)
        if (!find_function(file, functions->at[i], regions, error))
            return false;
    return functions->count > 0 || find_scops(file, regions, error);
}

bool regions_hold(const Regions *regions, SourceRange span)
{
    for (size_t i = 0; i < regions->count; i++)
        if (range_holds(regions->at[i], span))
            return true;
    return false;
}
