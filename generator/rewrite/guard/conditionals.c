/* The guard repeats the function's conditional directives. In place of each piece of code it has
 * +1 if Clang read the piece, and -1 if Clang skipped it. Only Clang's choice gives the full sum.
 */
#include "rewrite/guard/conditionals.h"

#include "rewrite/guard/condition.h"

typedef struct {
    Text terms;
    int depth, pieces, pieces_read;
    bool counted; /* the code since the last directive has its term */
} Sum;

/* Gives false if the directive belongs to a conditional that started before the function. */
static bool add_directive(Sum *sum, const Tokens *tokens, size_t index)
{
    tokens_add_text(tokens, index, token_after_directive(tokens, index), &sum->terms);
    text_add(&sum->terms, "\n");
    sum->counted = false;
    sum->depth += token_starts_directive(tokens, index, " if ifdef ifndef ");
    if (sum->depth == 0)
        return false;
    sum->depth -= token_starts_directive(tokens, index, " endif ");
    return true;
}

static void add_code(Sum *sum, const Token *token)
{
    if (sum->depth == 0 || sum->counted)
        return;
    text_add(&sum->terms, " %c 1\n", token->skipped ? '-' : '+');
    sum->counted = true;
    sum->pieces++;
    sum->pieces_read += !token->skipped;
}

bool guard_conditionals(const Tokens *tokens, SourceRange function, Text *guard, Refusal *refusal)
{
    Sum sum = {0};
    bool nested = true;
    size_t i = token_from(tokens, function.start);
    for (size_t end = token_from(tokens, function.end); nested && i < end; i++) {
        if (token_starts_conditional(tokens, i))
            nested = add_directive(&sum, tokens, i);
        else if (!tokens->at[i].in_directive)
            add_code(&sum, &tokens->at[i]);
    }
    nested = nested && sum.depth == 0;
    if (nested && sum.pieces > 0)
        condition_add(guard, "(0 /* The same lines are compiled as were read. */\n%s) == %d",
                      text_string(&sum.terms), sum.pieces_read);
    text_free(&sum.terms);
    return nested ||
           refuse(refusal, tokens->at[i - 1].line,
                  "a conditional directive holds only the start or the end of its function");
}
