#include "emit/template.h"

#include "base/memory.h"
#include "emit/embedded.h"

#include <stdlib.h>
#include <string.h>

const char *embedded_contents(const char *name)
{
    for (const Embedded *file = embedded_files; file->name; file++)
        if (strcmp(file->name, name) == 0)
            return file->contents;
    die("internal error: no embedded file %s", name);
}

/* The page has each name in backquotes, first the flags and then the values. */
static bool is_flag(const char *key, size_t length)
{
    const char *page = embedded_contents("README.md"), *names = strstr(page, "## Flags");
    char *quoted = string_format("`%.*s`", (int)length, key);
    const char *found = names ? strstr(names, quoted) : NULL;
    if (!found)
        die("internal error: templates have no name %s", quoted);
    free(quoted);
    return found < strstr(page, "## Values");
}

static const Binding *find_binding(const Bindings *bindings, const char *key, size_t length)
{
    for (const Binding *it = bindings->binding; it < bindings->binding + bindings->count; it++)
        if (strncmp(it->key, key, length) == 0 && !it->key[length])
            return it;
    (void)is_flag(key, length);
    return NULL;
}

bool is_set(const Bindings *bindings, const char *key)
{
    return find_binding(bindings, key, strlen(key)) != NULL;
}

void bind_text(Bindings *bindings, const char *key, Text *text)
{
    if (is_flag(key, strlen(key)) || is_set(bindings, key))
        die("internal error: '%s' is a flag, or has two values", key);
    APPEND(bindings->binding, bindings->count, ((Binding){key, text_take(text)}));
}

void bind_format(Bindings *bindings, const char *key, const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    bind_text(bindings, key, &text);
}

void bind_integer(Bindings *bindings, const char *key, int64_t value)
{
    bind_format(bindings, key, "%" PRId64, value);
}

void bind_flag(Bindings *bindings, const char *key, bool set)
{
    if (!is_flag(key, strlen(key)))
        die("internal error: '%s' is no flag", key);
    if (set && !is_set(bindings, key))
        APPEND(bindings->binding, bindings->count, ((Binding){key, NULL}));
}

void bindings_free(Bindings *bindings)
{
    for (size_t i = 0; i < bindings->count; i++)
        free(bindings->binding[i].value);
    free(bindings->binding);
    *bindings = (Bindings){0};
}

/* With no `out`, the line is left out, and only its names are checked. */
static void add_value(Text *out, const Bindings *bindings, const char *key, size_t length)
{
    const Binding *binding = find_binding(bindings, key, length);
    if (!out)
        return;
    if (is_flag(key, length))
        text_add(out, "%s", binding ? "true" : "false");
    else if (binding)
        text_add(out, "%s", binding->value);
    else
        die("internal error: a template needs '%.*s'", (int)length, key);
}

/* Conditions may leave blank lines side by side. One is kept. */
static void add_line(Text *out, const char *line, const Bindings *bindings)
{
    if (!*line && out && out->length >= 2 && strcmp(out->data + out->length - 2, "\n\n") == 0)
        return;
    for (bool key = false; *line; key = !key) {
        size_t length = strcspn(line, "$");
        if (key)
            add_value(out, bindings, line, length);
        else if (out)
            text_add_bytes(out, line, length);
        line += length + (line[length] == '$');
    }
    if (out)
        text_add_bytes(out, "\n", 1);
}

/* What follows the directive `word` on this line, or null if the line is something else. */
static const char *directive(const char *line, const char *word)
{
    size_t length = strlen(word);
    if (strncmp(line, "//@", 3) != 0 || strncmp(line + 3, word, length) != 0)
        return NULL;
    line += 3 + length;
    return *line == ' ' ? line + 1 : *line ? NULL : line;
}

/* Names, each perhaps after a !, joined by && and then by ||. Every name is looked up. */
static bool holds(const char *condition, const Bindings *bindings)
{
    bool any = false, all = true;
    for (const char *at = condition;; at += strlen(" && ")) {
        bool negated = *at == '!';
        size_t length = strcspn(at += negated, " ");
        all = (find_binding(bindings, at, length) != NULL) != negated && all;
        at += length;
        if (strncmp(at, " && ", 4) == 0)
            continue;
        any = any || all;
        all = true;
        if (strncmp(at, " || ", 4) != 0) {
            if (*at)
                die("internal error: a template has the condition '%s'", condition);
            return any;
        }
    }
}

enum { DEEPEST_CONDITION = 8 };

/* For each //@if that is open: whether its current branch is kept, and whether one has been. */
typedef struct {
    int depth;
    bool kept[DEEPEST_CONDITION + 1], settled[DEEPEST_CONDITION + 1];
} Conditions;

static bool follow_condition(Conditions *state, const char *line, const Bindings *bindings)
{
    const char *opens = directive(line, "if"), *condition = opens ? opens : directive(line, "elif");
    const bool ends = directive(line, "end");
    if (!condition && !ends && !directive(line, "else"))
        return false;
    if (state->depth == (opens ? DEEPEST_CONDITION : 0))
        die("internal error: a template has a stray %s", line);
    state->depth += (opens != NULL) - ends;
    if (ends)
        return true;
    const int depth = state->depth;
    const bool is_true = !condition || holds(condition, bindings),
               settled = !opens && state->settled[depth];
    state->kept[depth] = state->kept[depth - 1] && !settled && is_true;
    state->settled[depth] = settled || is_true;
    return true;
}

static void render(Text *out, const char *source, const Bindings *bindings);

static void render_line(Text *out, const char *line, const Bindings *bindings)
{
    const char *file = directive(line, "include"), *key = directive(line, "insert");
    if (file)
        render(out, embedded_contents(file), bindings);
    else if (key)
        add_value(out, bindings, key, strlen(key));
    else if (strstr(line, "//@"))
        die("internal error: a template has the directive '%s'", line);
    else
        add_line(out, line, bindings);
}

static void render(Text *out, const char *source, const Bindings *bindings)
{
    Conditions state = {.kept = {out != NULL}};
    while (*source) {
        size_t length = strcspn(source, "\n");
        char *line = string_format("%.*s", (int)length, source);
        if (!follow_condition(&state, line, bindings))
            render_line(state.kept[state.depth] ? out : NULL, line, bindings);
        free(line);
        source += length + (source[length] == '\n');
    }
    if (state.depth != 0)
        die("internal error: a template's //@if and //@end do not match");
}

char *template_render(const char *source, const Bindings *bindings)
{
    Text out = {0};
    render(&out, source, bindings);
    return text_take(&out);
}
