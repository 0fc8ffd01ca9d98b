/* The file before preprocessing. Pragmas have no cursors, so they are found here. */
#ifndef REWRITE_SOURCE_TOKENS_H
#define REWRITE_SOURCE_TOKENS_H

#include "rewrite/source/unit.h"

typedef struct {
    SourceRange span;
    unsigned line;
    bool starts_directive, in_directive;
    bool skipped; /* by a conditional */
} Token;

/* Comments are left out. */
typedef struct {
    const char *text;
    Token *at;
    size_t count;
} Tokens;

/* The caller frees `at`. */
Tokens tokens_read(const Unit *unit);

/* The index of the first token that starts at `offset` or later; or the count. */
size_t token_from(const Tokens *tokens, unsigned offset);

/* `words` has a space on both sides of each. False past the last token. */
bool token_is_among(const Tokens *tokens, size_t index, const char *words);

/* Whether a #pragma starts here, and its first word is among `words`. */
bool token_starts_pragma(const Tokens *tokens, size_t index, const char *words);

/* Whether a #pragma starts here that only advises on a loop. */
bool token_starts_hint(const Tokens *tokens, size_t index);

/* Whether a directive starts here, and its name is among `words`. */
bool token_starts_directive(const Tokens *tokens, size_t index, const char *words);

/* Whether #if, #else, #endif or one of their kin starts here. */
bool token_starts_conditional(const Tokens *tokens, size_t index);

/* The caller frees it. */
char *token_text(const Tokens *tokens, size_t index);

/* The index just past the directive that starts at `index`. */
size_t token_after_directive(const Tokens *tokens, size_t index);

/* Adds the tokens [first, end), with a space or a newline wherever the file has a gap. */
void tokens_add_text(const Tokens *tokens, size_t first, size_t end, Text *text);

#endif
