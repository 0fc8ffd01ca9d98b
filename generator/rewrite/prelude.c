#include "rewrite/prelude.h"

#include "base/memory.h"
#include "emit/names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* The upper 48 bits of FNV-1a. */
static uint64_t fingerprint(const char *code)
{
    uint64_t hash = 0xCBF29CE484222325;
    while (*code)
        hash = (hash ^ (unsigned char)*code++) * 0x100000001B3;
    return hash >> 16;
}

/* The number keeps it apart from the file's own names, and the hash from other files' kernels. */
static char *unused_prefix(Prelude *prelude, const char *code)
{
    const Text *text = &prelude->file->unit.text;
    for (bool taken = true; taken;) {
        char *start = string_format("tg%d_", ++prelude->number);
        taken = memmem(text->data, text->length, start, strlen(start)) != NULL;
        free(start);
    }
    return string_format("tg%d_%012" PRIx64 "_", prelude->number, fingerprint(code));
}

const char *prelude_add(Prelude *prelude, char *code)
{
    for (size_t i = 0; i < prelude->count; i++) {
        if (strcmp(prelude->kernel[i].code, code) == 0) {
            free(code);
            return prelude->kernel[i].prefix;
        }
    }
    char *prefix = unused_prefix(prelude, code), *renamed = code_with_prefix(code, prefix);
    APPEND(prelude->kernel, prelude->count, ((PreludeKernel){code, prefix}));
    text_add(&prelude->text, "%s\n", renamed);
    free(renamed);
    return prefix;
}

/* Only the macros of the command line come before the kernels of a source file. */
static void list_flag_macros(const Prelude *prelude, Text *names)
{
    const Macros *macros = &prelude->file->macros;
    for (const Macro *macro = macros->macro; macro < macros->macro + macros->count; macro++)
        if (macro->precedes_file && *macro->name != '_' &&
            code_mentions(text_string(&prelude->text), macro->name))
            text_add(names, "%s ", macro->name);
}

static bool could_be_macro(const char *word)
{
    bool is_ours = strncmp(word, "tg", 2) == 0 && isdigit((unsigned char)word[2]);
    return isalpha((unsigned char)*word) && !is_ours && strcmp(word, "defined") != 0;
}

/* The file that includes a header may have made a macro of any name in its kernels. */
static void list_unprefixed_names(const Prelude *prelude, Text *names)
{
    const char *code = text_string(&prelude->text);
    Text seen = {0};
    for (size_t length = 0; *code; code += length ? length : 1) {
        length = 0;
        while (isalnum((unsigned char)code[length]) || code[length] == '_')
            length++;
        char *word = string_format("%.*s", (int)length, code), *key = string_format(" %s ", word);
        if (could_be_macro(word) && !strstr(text_string(&seen), key)) {
            text_add(&seen, "%s", key);
            if (code_mentions(text_string(&prelude->text), word))
                text_add(names, "%s ", word);
        }
        free(key);
        free(word);
    }
    text_free(&seen);
}

/* Each name has a space after it. */
static void add_for_each(const Text *names, const char *format, Text *output)
{
    for (const char *name = text_string(names); *name; name = strchr(name, ' ') + 1)
        text_add(output, format, (int)strcspn(name, " "), name);
}

void prelude_write(const Prelude *prelude, Text *output)
{
    const char *suffix = strrchr(prelude->file->unit.path, '.');
    Text hidden = {0};
    if (suffix && strcmp(suffix, ".c") == 0)
        list_flag_macros(prelude, &hidden);
    else
        list_unprefixed_names(prelude, &hidden);
    add_for_each(&hidden, "#pragma push_macro(\"%.*s\")\n", output);
    add_for_each(&hidden, "#undef %.*s\n", output);
    text_add(output, "%s", text_string(&prelude->text));
    add_for_each(&hidden, "#pragma pop_macro(\"%.*s\")\n", output);
    text_free(&hidden);
}

void prelude_free(Prelude *prelude)
{
    for (size_t i = 0; i < prelude->count; i++) {
        free(prelude->kernel[i].code);
        free(prelude->kernel[i].prefix);
    }
    free(prelude->kernel);
    text_free(&prelude->text);
}
