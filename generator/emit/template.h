/* Templates are C with a few directives, which templates/README.md describes. That page also lists
 * every name that they may use. Any other name, bound or used, is a defect of ours, and ends the
 * program, as does any other mistake in a template. */
#ifndef EMIT_TEMPLATE_H
#define EMIT_TEMPLATE_H

#include "base/text.h"

typedef struct {
    const char *key;
    char *value; /* null for a flag */
} Binding;

typedef struct {
    Binding *binding;
    size_t count;
} Bindings;

/* `key` must outlive the bindings. A name that has a value also counts as a flag that is set. */
PRINTF_LIKE(3) void bind_format(Bindings *bindings, const char *key, const char *format, ...);
void bind_integer(Bindings *bindings, const char *key, int64_t value);

/* A flag is set if any call sets it. */
void bind_flag(Bindings *bindings, const char *key, bool set);

/* Takes the text. */
void bind_text(Bindings *bindings, const char *key, Text *text);

bool is_set(const Bindings *bindings, const char *key);
void bindings_free(Bindings *bindings);

/* A template by its path under templates/, or a file of the runtime by its name. */
const char *embedded_contents(const char *name);

/* The caller frees the result. */
char *template_render(const char *source, const Bindings *bindings);

#endif
