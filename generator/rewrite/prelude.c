#include "rewrite/prelude.h"

#include "base/memory.h"
#include "emit/names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const File *file;
    Text text;
} Prelude;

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
    return isalpha((unsigned char)*word) && strncmp(word, "tg", 2) != 0 &&
           strcmp(word, "defined") != 0;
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

static bool is_source_file(const char *path)
{
    char *word = string_format(" %s ", strrchr(path, '.') ? strrchr(path, '.') : "/");
    const bool found = strstr(" .c .C .cc .cpp .cxx .c++ ", word) != NULL;
    free(word);
    return found;
}

void prelude_write(const File *file, const FileKernels *made, Text *output)
{
    Prelude prelude = {.file = file};
    Text hidden = {0};
    for (const FileKernel *it = made->at; it < made->at + made->count; it++)
        text_add(&prelude.text, "%s\n", it->code.for_source);
    (is_source_file(file->unit.path) ? list_flag_macros : list_unprefixed_names)(&prelude, &hidden);
    add_for_each(&hidden, "#pragma push_macro(\"%.*s\")\n", output);
    add_for_each(&hidden, "#undef %.*s\n", output);
    text_add(output, "%s", text_string(&prelude.text));
    add_for_each(&hidden, "#pragma pop_macro(\"%.*s\")\n", output);
    text_free(&hidden);
    text_free(&prelude.text);
}
