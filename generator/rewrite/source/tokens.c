#include "rewrite/source/tokens.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Whether the white space in `gap` ends a line, and does not just continue one. */
static bool ends_line(const char *text, SourceRange gap)
{
    bool escaped = false;
    for (unsigned i = gap.start; i < gap.end; i++) {
        bool newline = text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n');
        if (newline && !escaped)
            return true;
        escaped = !newline && (escaped || text[i] == '\\');
    }
    return false;
}

static void mark_skipped(const Unit *unit, Tokens *tokens)
{
    CXSourceRangeList *skipped = clang_getSkippedRanges(unit->parsed, unit->file);
    for (unsigned i = 0; i < skipped->count; i++) {
        SourceRange span = unit_span(unit, skipped->ranges[i]);
        for (size_t t = token_from(tokens, span.start);
             t < tokens->count && tokens->at[t].span.start < span.end; t++)
            tokens->at[t].skipped = true;
    }
    clang_disposeSourceRangeList(skipped);
}

static void add_token(Tokens *tokens, Token token, bool starts_line)
{
    APPEND(tokens->at, tokens->count, token);
    Token *added = &tokens->at[tokens->count - 1];
    added->starts_directive = starts_line && token_is_among(tokens, tokens->count - 1, " # %: ");
    added->in_directive = starts_line ? added->starts_directive : added[-1].in_directive;
}

Tokens tokens_read(const Unit *unit)
{
    CXTranslationUnit parsed = unit->parsed;
    CXSourceRange whole =
        clang_getRange(clang_getLocationForOffset(parsed, unit->file, 0),
                       clang_getLocationForOffset(parsed, unit->file, (unsigned)unit->text.length));
    CXToken *raw = NULL;
    unsigned count = 0, end = 0;
    clang_tokenize(parsed, whole, &raw, &count);
    Tokens tokens = {.text = text_string(&unit->text)};
    bool starts_line = true;
    for (unsigned i = 0; i < count; i++) {
        Token token = {.span = unit_span(unit, clang_getTokenExtent(parsed, raw[i]))};
        clang_getExpansionLocation(clang_getTokenLocation(parsed, raw[i]), NULL, &token.line, NULL,
                                   NULL);
        starts_line = starts_line || ends_line(tokens.text, (SourceRange){end, token.span.start});
        end = token.span.end;
        if (clang_getTokenKind(raw[i]) != CXToken_Comment) {
            add_token(&tokens, token, starts_line);
            starts_line = false;
        }
    }
    clang_disposeTokens(parsed, raw, count);
    mark_skipped(unit, &tokens);
    return tokens;
}

size_t token_from(const Tokens *tokens, unsigned offset)
{
    size_t low = 0;
    for (size_t high = tokens->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (tokens->at[middle].span.start < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool token_is_among(const Tokens *tokens, size_t index, const char *words)
{
    if (index >= tokens->count)
        return false;
    SourceRange span = tokens->at[index].span;
    char *word = string_format(" %.*s ", (int)(span.end - span.start), tokens->text + span.start);
    bool found = strstr(words, word) != NULL;
    free(word);
    return found;
}

bool token_starts_directive(const Tokens *tokens, size_t index, const char *words)
{
    return tokens->at[index].starts_directive && token_is_among(tokens, index + 1, words) &&
           tokens->at[index + 1].in_directive;
}

bool token_starts_pragma(const Tokens *tokens, size_t index, const char *words)
{
    return token_starts_directive(tokens, index, " pragma ") &&
           token_is_among(tokens, index + 2, words) && tokens->at[index + 2].in_directive;
}

bool token_starts_conditional(const Tokens *tokens, size_t index)
{
    return token_starts_directive(tokens, index,
                                  " if ifdef ifndef elif elifdef elifndef else endif ");
}

char *token_text(const Tokens *tokens, size_t index)
{
    SourceRange span = tokens->at[index].span;
    return string_format("%.*s", (int)(span.end - span.start), tokens->text + span.start);
}

size_t token_after_directive(const Tokens *tokens, size_t index)
{
    do
        index++;
    while (index < tokens->count && tokens->at[index].in_directive &&
           !tokens->at[index].starts_directive);
    return index;
}

void tokens_add_text(const Tokens *tokens, size_t first, size_t end, Text *text)
{
    for (size_t i = first; i < end; i++) {
        const Token *it = &tokens->at[i];
        if (i > first && it[-1].span.end < it->span.start)
            text_add(text, it->in_directive || it->line == it[-1].line ? " " : "\n");
        text_add_bytes(text, tokens->text + it->span.start, it->span.end - it->span.start);
    }
}

bool token_starts_hint(const Tokens *tokens, size_t index)
{
    return token_starts_pragma(tokens, index, " unroll nounroll ivdep ") ||
           (token_starts_pragma(tokens, index, " GCC clang ") &&
            token_is_among(tokens, index + 3, " unroll ivdep novector loop "));
}
