#include "emit/template.h"

#include "base/memory.h"
#include "emit/embedded.h"

#include <stdlib.h>
#include <string.h>

void bind_text(Bindings *bindings, const char *key, Text *text)
{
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
    if (set)
        bind_text(bindings, key, &(Text){0});
}

void bindings_free(Bindings *bindings)
{
    for (size_t i = 0; i < bindings->count; i++)
        free(bindings->binding[i].value);
    free(bindings->binding);
    *bindings = (Bindings){0};
}

static const char *find_value(const Bindings *bindings, const char *key, size_t length)
{
    for (size_t i = 0; i < bindings->count; i++)
        if (strncmp(bindings->binding[i].key, key, length) == 0 &&
            !bindings->binding[i].key[length])
            return bindings->binding[i].value;
    return NULL;
}

bool is_bound(const Bindings *bindings, const char *key)
{
    return find_value(bindings, key, strlen(key)) != NULL;
}

const char *embedded_contents(const char *name)
{
    for (const Embedded *file = embedded_files; file->name; file++)
        if (strcmp(file->name, name) == 0)
            return file->contents;
    die("internal error: no embedded file %s", name);
}

static void add_value(Text *out, const Bindings *bindings, const char *key, size_t length)
{
    const char *value = find_value(bindings, key, length);
    if (!value)
        die("internal error: a template needs '%.*s'", (int)length, key);
    text_add_bytes(out, value, strlen(value));
}

/* Conditions may leave blank lines side by side. One is kept. */
static void add_line(Text *out, const char *line, const Bindings *bindings)
{
    if (!*line && out->length >= 2 && strcmp(out->data + out->length - 2, "\n\n") == 0)
        return;
    for (bool key = false; *line; key = !key) {
        size_t length = strcspn(line, "$");
        if (key)
            add_value(out, bindings, line, length);
        else
            text_add_bytes(out, line, length);
        line += length + (line[length] == '$');
    }
    text_add_bytes(out, "\n", 1);
}

/* What follows the directive `word` on this line, or null if the line is something else. */
static const char *directive(const char *line, const char *word)
{
    line += strspn(line, " ");
    if (strncmp(line, "//@", 3) != 0 || strncmp(line + 3, word, strlen(word)) != 0)
        return NULL;
    line += 3 + strlen(word);
    return line + strspn(line, " ");
}

/* `hidden` is the depth of the outermost condition that fails, or 0. */
typedef struct {
    int depth, hidden;
} Conditions;

static bool follow_condition(Conditions *state, const char *line, const Bindings *bindings)
{
    const char *key = directive(line, "if");
    if (key) {
        state->depth++;
        if (!state->hidden && is_bound(bindings, key + (*key == '!')) == (*key == '!'))
            state->hidden = state->depth;
    } else if (directive(line, "else")) {
        if (!state->hidden || state->hidden == state->depth)
            state->hidden = state->depth - state->hidden;
    } else if (directive(line, "end")) {
        if (state->hidden == state->depth--)
            state->hidden = 0;
    } else {
        return false;
    }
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
    else
        add_line(out, line, bindings);
}

static void render(Text *out, const char *source, const Bindings *bindings)
{
    Conditions state = {0};
    while (*source) {
        size_t length = strcspn(source, "\n");
        char *line = string_format("%.*s", (int)length, source);
        if (!follow_condition(&state, line, bindings) && !state.hidden)
            render_line(out, line, bindings);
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
