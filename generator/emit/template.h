/* Templates are C, with these additions:
 *
 *     $key$              the key's value
 *     //@if key          keeps the lines up to //@else or //@end if the key is bound
 *     //@if !key         or if it is not
 *     //@insert key      the key's value, which is whole lines
 *     //@include file    another template
 *
 * A mistake in a template is a defect of ours, and ends the program. */
#ifndef EMIT_TEMPLATE_H
#define EMIT_TEMPLATE_H

#include "base/text.h"

typedef struct {
    const char *key;
    char *value;
} Binding;

typedef struct {
    Binding *binding;
    size_t count;
} Bindings;

/* `key` must outlive the bindings. */
PRINTF_LIKE(3) void bind_format(Bindings *bindings, const char *key, const char *format, ...);
void bind_integer(Bindings *bindings, const char *key, int64_t value);
void bind_flag(Bindings *bindings, const char *key, bool set);

/* Takes the text. */
void bind_text(Bindings *bindings, const char *key, Text *text);

bool is_bound(const Bindings *bindings, const char *key);
void bindings_free(Bindings *bindings);

const char *embedded_contents(const char *name);

/* The caller frees the result. */
char *template_render(const char *source, const Bindings *bindings);

#endif
