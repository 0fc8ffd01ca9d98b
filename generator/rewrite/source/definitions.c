#include "rewrite/source/definitions.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Each token has a space on both sides. */
typedef struct {
    char *name, *parameters, *body;
} Definition;

typedef struct {
    const Unit *unit;
    Definition *at;
    size_t count;
} Definitions;

/* `text` holds the tokens after the name. */
static void add_definition(Definitions *all, const char *name, const char *text,
                           bool has_parameters)
{
    const char *closing = has_parameters ? strchr(text, ')') : NULL;
    const char *body = closing ? closing + 1 : text;
    APPEND(all->at, all->count,
           ((Definition){string_format(" %s ", name),
                         string_format("%.*s", (int)(body - text), text), string_copy(body)}));
}

static void add_skipped(Definitions *all, const Tokens *tokens, size_t directive)
{
    size_t name = directive + 2, end = token_after_directive(tokens, directive);
    if (name >= end)
        return;
    Text text = {0};
    text_add(&text, " ");
    for (size_t i = name + 1; i < end; i++) {
        tokens_add_text(tokens, i, i + 1, &text);
        text_add(&text, " ");
    }
    char *word = token_text(tokens, name);
    add_definition(all, word, text_string(&text), tokens->text[tokens->at[name].span.end] == '(');
    free(word);
    text_free(&text);
}

static void add_file(CXFile file, CXSourceLocation *stack, unsigned depth, CXClientData data)
{
    (void)stack, (void)depth;
    Definitions *all = data;
    Unit view = {.parsed = all->unit->parsed, .file = file};
    if (clang_Location_isInSystemHeader(clang_getLocationForOffset(view.parsed, file, 0)))
        return;
    size_t length = 0;
    const char *contents = clang_getFileContents(view.parsed, file, &length);
    text_add_bytes(&view.text, contents ? contents : "", length);
    Tokens tokens = tokens_read(&view);
    for (size_t i = 0; i < tokens.count; i++)
        if (tokens.at[i].skipped && token_starts_directive(&tokens, i, " define "))
            add_skipped(all, &tokens, i);
    free(tokens.at);
    text_free(&view.text);
}

static Definitions read_definitions(const Macros *macros)
{
    Definitions all = {.unit = macros->unit};
    for (const Macro *it = macros->macro; it < macros->macro + macros->count; it++) {
        if (clang_Location_isInSystemHeader(clang_getCursorLocation(it->definition)))
            continue;
        char *text = macro_text(macros, it);
        add_definition(&all, it->name, text, clang_Cursor_isMacroFunctionLike(it->definition));
        free(text);
    }
    clang_getInclusions(macros->unit->parsed, add_file, &all);
    return all;
}

/* A macro that does nothing is there to be defined otherwise, perhaps where we cannot see. */
static bool does_nothing(const Definition *it)
{
    static const char *const bodies[] = {
        " ", " ; ", " { } ", " ( void ) 0 ", " ( ( void ) 0 ) ", " do { } while ( 0 ) "};
    for (size_t i = 0; i < COUNT_OF(bodies); i++)
        if (strcmp(it->body, bodies[i]) == 0)
            return true;
    return false;
}

static bool uses_any(const Definition *it, const char *names)
{
    bool uses = false;
    for (const char *name = names; !uses && name[1]; name = strchr(name + 1, ' ')) {
        char *word = string_format("%.*s", (int)strcspn(name + 1, " ") + 2, name);
        uses = strstr(it->body, word) && !strstr(it->parameters, word);
        free(word);
    }
    return uses;
}

/* Pasting tokens together can make any name. */
static bool could_reach(const Definition *it, const char *names)
{
    return does_nothing(it) || strstr(it->body, " ## ") || uses_any(it, names);
}

char *definitions_reaching(const Macros *macros, const char *variable)
{
    Definitions all = read_definitions(macros);
    Text names = {0};
    text_add(&names, " %s ", variable);
    for (size_t known = 0; known < names.length;) {
        known = names.length;
        for (const Definition *it = all.at; it < all.at + all.count; it++)
            if (!strstr(text_string(&names), it->name) && could_reach(it, text_string(&names)))
                text_add(&names, "%s", it->name + 1);
    }
    for (size_t i = 0; i < all.count; i++) {
        free(all.at[i].name);
        free(all.at[i].parameters);
        free(all.at[i].body);
    }
    free(all.at);
    return text_take(&names);
}
