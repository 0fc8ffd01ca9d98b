#include "rewrite/source/macros.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

Macros macros_read(const Unit *unit)
{
    Macros macros = {.unit = unit};
    Cursors top = cursor_children(clang_getTranslationUnitCursor(unit->parsed));
    unsigned reached = 0;
    bool entered = false;
    for (const CXCursor *cursor = top.at; cursor < top.at + top.count; cursor++) {
        if (!clang_isPreprocessing(cursor->kind))
            continue;
        Span span = unit_span(unit, clang_getCursorExtent(*cursor));
        reached = span.end ? span.start : reached;
        entered = entered || span.end;
        if (cursor->kind == CXCursor_MacroDefinition)
            APPEND(macros.macro, macros.count,
                   ((Macro){cursor_name(*cursor), *cursor, !entered, reached}));
        else if (cursor->kind == CXCursor_MacroExpansion && span.end)
            APPEND(macros.use, macros.use_count, span);
    }
    free(top.at);
    return macros;
}

void macros_free(Macros *macros)
{
    for (size_t i = 0; i < macros->count; i++)
        free(macros->macro[i].name);
    free(macros->macro);
    free(macros->use);
}

const Macro *macro_find(const Macros *macros, const char *name, unsigned offset)
{
    for (size_t i = macros->count; i-- > 0;)
        if (macros->macro[i].since <= offset && strcmp(macros->macro[i].name, name) == 0)
            return &macros->macro[i];
    return NULL;
}

bool macros_cover(const Macros *macros, unsigned offset)
{
    for (size_t i = 0; i < macros->use_count; i++)
        if (macros->use[i].start <= offset && offset < macros->use[i].end)
            return true;
    return false;
}

Span macros_widen(const Macros *macros, CXCursor cursor)
{
    CXSourceRange extent = clang_getCursorExtent(cursor);
    Span span = unit_span(macros->unit, extent);
    /* An end inside a macro's argument is reported at the start of the macro's use. */
    unsigned written = 0;
    clang_getFileLocation(clang_getRangeEnd(extent), NULL, NULL, NULL, &written);
    for (const Span *use = macros->use; span.end && use < macros->use + macros->use_count; use++)
        if (use->start < written && written < use->end && use->end > span.end)
            span.end = use->end;
    return span;
}

typedef struct {
    const Macros *macros;
    unsigned offset;
    bool *seen, *numeric; /* by the macro's index */
    Text *conditions;
} Survey;

static bool survey_macro(const Survey *survey, const char *name);

/* Follows a macro's body, to tell whether it is arithmetic on numbers. */
typedef struct {
    bool valid, wants_operand;
    int depth;
} Arithmetic;

static void follow(Arithmetic *state, const char *word, bool is_number)
{
    bool opens = strcmp(word, "(") == 0, closes = strcmp(word, ")") == 0;
    bool is_sign = strcmp(word, "-") == 0 || strcmp(word, "+") == 0;
    bool joins =
        is_sign || strcmp(word, "*") == 0 || strcmp(word, "/") == 0 || strcmp(word, "<<") == 0;
    state->depth += opens - closes;
    state->valid = state->valid && state->depth >= 0 &&
                   (state->wants_operand ? is_number || opens || is_sign : joins || closes);
    state->wants_operand = !is_number && !closes;
}

typedef struct {
    char **at;
    size_t count;
} Words;

/* Its name comes first, and comments are left out. */
static Words words_of(const Survey *survey, const Macro *macro)
{
    CXTranslationUnit parsed = survey->macros->unit->parsed;
    CXToken *token = NULL;
    unsigned count = 0;
    Words words = {0};
    clang_tokenize(parsed, clang_getCursorExtent(macro->definition), &token, &count);
    for (unsigned i = 0; i < count; i++)
        if (clang_getTokenKind(token[i]) != CXToken_Comment)
            APPEND(words.at, words.count,
                   string_from_clang(clang_getTokenSpelling(parsed, token[i])));
    clang_disposeTokens(parsed, token, count);
    return words;
}

static bool is_parameter(const Words *words, const char *word)
{
    for (size_t i = 2; i < words->count && *words->at[i] != ')'; i++)
        if (strcmp(words->at[i], word) == 0)
            return true;
    return false;
}

/* Only a type's name stands in brackets just before an operand. */
static bool starts_cast(const Words *words, size_t i)
{
    return i + 3 < words->count && *words->at[i] == '(' && *words->at[i + 2] == ')' &&
           (isalnum((unsigned char)*words->at[i + 3]) || strchr("._", *words->at[i + 3]));
}

static bool survey_body(const Survey *survey, const Macro *macro, Text *body)
{
    Words words = words_of(survey, macro);
    bool takes_arguments = clang_Cursor_isMacroFunctionLike(macro->definition);
    Arithmetic state = {!takes_arguments, true, 0};
    for (size_t i = 1, cast_end = 0; i < words.count; i++) {
        const char *word = words.at[i];
        cast_end = starts_cast(&words, i) ? i + 3 : cast_end;
        if (i >= cast_end && !(takes_arguments && is_parameter(&words, word)))
            follow(&state, word,
                   isdigit((unsigned char)word[*word == '.']) || survey_macro(survey, word));
        text_add(body, "%s%s", body->length ? " " : "", word);
    }
    for (size_t i = 0; i < words.count; i++)
        free(words.at[i]);
    free(words.at);
    return state.valid && !state.wants_operand && state.depth == 0;
}

/* Reals are not compared with ==, of which a compiler may warn. */
static void add_condition(Text *conditions, const char *name, const char *body)
{
    if (body[strspn(body, "0123456789 ()+-*/<")])
        text_line(conditions, 0, "(%s) <= (%s) && (%s) >= (%s)", name, body, name, body);
    else
        text_line(conditions, 0, "(%s) == (%s)", name, body);
}

/* Whether `name` is a macro that stands for a number. */
static bool survey_macro(const Survey *survey, const char *name)
{
    const Macro *macro = macro_find(survey->macros, name, survey->offset);
    if (!macro)
        return false;
    size_t index = (size_t)(macro - survey->macros->macro);
    if (survey->seen[index])
        return survey->numeric[index];
    survey->seen[index] = true;
    Text body = {0};
    survey->numeric[index] = survey_body(survey, macro, &body);
    if (survey->numeric[index])
        add_condition(survey->conditions, name, text_string(&body));
    text_free(&body);
    return survey->numeric[index];
}

void macros_add_numbers(const Macros *macros, const Tokens *tokens, Span span, Text *conditions)
{
    Survey survey = {macros, span.start, allocate(macros->count + 1, sizeof(bool)),
                     allocate(macros->count + 1, sizeof(bool)), conditions};
    for (size_t i = token_from(tokens, span.start); i < token_from(tokens, span.end); i++) {
        Span word = tokens->at[i].span;
        char *name = string_format("%.*s", (int)(word.end - word.start), tokens->text + word.start);
        if (macros_cover(macros, word.start))
            survey_macro(&survey, name);
        free(name);
    }
    free(survey.seen);
    free(survey.numeric);
}
