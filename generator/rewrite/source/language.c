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

bool language_check(const char *path, char *const *flags, Error *error)
{
    const char *language = last_value(flags, "-x", "none");
    bool is_cpp =
        strcmp(language, "none") == 0 ? has_cpp_suffix(path) : strstr(language, "++") != NULL;
    return !(is_cpp || strstr(last_value(flags, "-std=", ""), "++")) ||
           fail(error, STATUS_USAGE,
                "%s is C++, by its name or the flags, and rewrite handles only C\n"
                "move the loops to a .c file, and declare their function extern \"C\"",
                path);
}
