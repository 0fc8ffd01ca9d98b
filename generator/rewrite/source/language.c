#include "rewrite/source/language.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static bool has_cpp_suffix(const char *path)
{
    const char *dot = strrchr(path, '.');
    char *word = string_format(" %s ", dot ? dot : "/");
    bool found = strstr(" .C .cc .cp .cpp .CPP .cxx .c++ .cppm .ii .cu .mm "
                        ".H .hh .hp .hpp .HPP .hxx .h++ .ipp .tcc .tpp ",
                        word) != NULL;
    free(word);
    return found;
}

/* The value of the last flag that starts with `option`, whether it is attached or follows. */
static const char *last_value(char *const *flag, const char *option, const char *otherwise)
{
    size_t length = strlen(option);
    for (; *flag; flag++)
        if (strncmp(*flag, option, length) == 0)
            otherwise = (*flag)[length] || !flag[1] ? *flag + length : flag[1];
    return otherwise;
}

bool language_is_cpp(const char *path, char *const *flags)
{
    const char *language = last_value(flags, "-x", "none");
    return strstr(last_value(flags, "-std=", ""), "++") ||
           (strcmp(language, "none") == 0 ? has_cpp_suffix(path) : strstr(language, "++") != NULL);
}

bool language_has_suffix(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && (strcmp(dot, ".c") == 0 || strcmp(dot, ".h") == 0 || has_cpp_suffix(path));
}
