#include "rewrite/source/site.h"

#include "rewrite/source/statements.h"

unsigned nest_line(const Nest *nest)
{
    return cursor_line(cursor_without_hints(nest->siblings.at[nest->first]));
}

static bool check_sequential(const Tokens *tokens, size_t index, Refusal *refusal)
{
    return !token_starts_pragma(tokens, index, " omp acc ") ||
           refuse(refusal, tokens->at[index].line, "an OpenMP or OpenACC pragma governs it");
}

/* Moves `*first` up over the hints that belong to the loop, and gives the code before those. */
static bool take_hints(const Tokens *tokens, size_t *first, size_t *code, Refusal *refusal)
{
    bool adjacent = true;
    size_t index = *first - 1;
    for (; index > 0 && (tokens->at[index].in_directive || tokens->at[index].skipped); index--) {
        if (!tokens->at[index].starts_directive)
            continue;
        if (!check_sequential(tokens, index, refusal))
            return false;
        if (token_starts_hint(tokens, index) && !adjacent)
            return refuse(refusal, tokens->at[index].line,
                          "another directive parts this pragma from its loop");
        adjacent = token_starts_hint(tokens, index);
        *first = adjacent ? index : *first;
    }
    *code = index;
    return true;
}

/* A conditional would let other flags make another nest of it. */
static bool check_directives(const Tokens *tokens, SourceRange site, Refusal *refusal)
{
    for (size_t i = token_from(tokens, site.start); i < token_from(tokens, site.end); i++)
        if (tokens->at[i].starts_directive && !token_starts_hint(tokens, i))
            return check_sequential(tokens, i, refusal) &&
                   refuse(refusal, tokens->at[i].line, "it holds a preprocessor directive");
    return true;
}

/* A statement's extent stops short of its semicolon. */
static bool ends_with_brace(CXCursor statement)
{
    statement = cursor_without_hints(statement);
    if (cursor_is_loop(statement) || statement.kind == CXCursor_IfStmt)
        return ends_with_brace(cursor_child(statement, cursor_child_count(statement) - 1));
    return statement.kind == CXCursor_CompoundStmt;
}

static bool take_terminator(const File *file, CXCursor statement, SourceRange *site)
{
    if (ends_with_brace(statement))
        return true;
    size_t next = token_from(&file->tokens, site->end);
    if (!token_is_among(&file->tokens, next, " ; "))
        return false;
    site->end = file->tokens.at[next].span.end;
    return true;
}

/* In a block, whatever else a macro holds is a neighbour or a brace, and so it shows. */
static bool is_apart_in_block(const File *file, const Nest *nest, SourceRange site, size_t before)
{
    const Macros *macros = &file->macros;
    SourceRange block = macros_widen(macros, nest->parent), previous = {0}, next = {0};
    if (nest->first > 0)
        previous = macros_widen(macros, nest->siblings.at[nest->first - 1]);
    if (nest->last < nest->siblings.count &&
        nest->siblings.at[nest->last].kind != CXCursor_NullStmt)
        next = macros_widen(macros, nest->siblings.at[nest->last]);
    bool follows_statement = token_is_among(&file->tokens, before, " ; { } ") ||
                             file->tokens.at[before].span.end == previous.end;
    return follows_statement && block.start < site.start && previous.end <= site.start &&
           site.end < block.end && (next.end == 0 || next.start >= site.end);
}

static bool is_apart_as_body(const File *file, SourceRange text, size_t before)
{
    const Macros *macros = &file->macros;
    return token_is_among(&file->tokens, before, " ) : else do ") &&
           !token_is_among(&file->tokens, before - 3, " _Pragma ") &&
           !macros_cover(macros, file->tokens.at[before].span.start) &&
           !macros_cover(macros, text.start) && !macros_cover(macros, text.end - 1);
}

/* Whether a statement starts at `index`, whichever lines the conditionals just before it select. */
static bool always_starts_statement(const Tokens *tokens, size_t index)
{
    bool before_conditional = false;
    for (int depth = 0; index-- > 0;) {
        const Token *token = &tokens->at[index];
        depth += token_starts_directive(tokens, index, " endif ") -
                 token_starts_directive(tokens, index, " if ifdef ifndef ");
        before_conditional = before_conditional || token_starts_conditional(tokens, index);
        if (token->in_directive)
            continue;
        if (before_conditional && !token_is_among(tokens, index, " ; { } "))
            return false;
        if (depth <= 0 && !token->skipped)
            break;
        before_conditional = false;
    }
    return true;
}

bool site_is_parallel(const File *file, CXCursor statement)
{
    const Tokens *tokens = &file->tokens;
    size_t index = token_from(tokens, macros_widen(&file->macros, statement).start);
    while (index-- > 0 && (tokens->at[index].in_directive || tokens->at[index].skipped))
        if (token_starts_pragma(tokens, index, " omp acc "))
            return true;
    return false;
}

bool site_find(const File *file, const Nest *nest, SourceRange *site, Refusal *refusal)
{
    const Tokens *tokens = &file->tokens;
    CXCursor last = nest->siblings.at[nest->last - 1];
    SourceRange head =
        macros_widen(&file->macros, cursor_without_hints(nest->siblings.at[nest->first]));
    SourceRange text = {head.start, macros_widen(&file->macros, last).end};
    if (head.start == 0 || text.end <= text.start)
        return refuse(refusal, nest_line(nest), "part of it is written in a macro or another file");
    size_t first = token_from(tokens, text.start), before = 0;
    if (!take_hints(tokens, &first, &before, refusal))
        return false;
    /* The guard makes one statement of the loops, so nothing may govern the first alone. */
    if (nest->last - nest->first > 1 && !always_starts_statement(tokens, first))
        return refuse(refusal, nest_line(nest), "other flags could part its loops");
    *site = (SourceRange){tokens->at[first].span.start, text.end};
    bool apart =
        take_terminator(file, last, site) &&
        (nest->parent.kind == CXCursor_CompoundStmt ? is_apart_in_block(file, nest, *site, before)
                                                    : is_apart_as_body(file, text, before));
    return check_directives(tokens, *site, refusal) &&
           (apart || refuse(refusal, nest_line(nest), "a macro joins it to the code around it"));
}
