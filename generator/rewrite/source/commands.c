#include "rewrite/source/commands.h"

#include "base/files.h"
#include "base/memory.h"
#include "base/process.h"

#include <ctype.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_DATABASE = 1 << 30 };

/* As a shell would, but with nothing expanded. Gives the end of the word. */
static const char *read_word(const char *c, Text *word)
{
    for (char quote = 0; *c && (quote || !isspace((unsigned char)*c)); c++) {
        if (*c == '\\' && c[1] && quote != '\'' && (!quote || strchr("\"\\$`", c[1])))
            text_add_bytes(word, ++c, 1);
        else if (quote ? *c == quote : *c == '"' || *c == '\'')
            quote = (char)(quote ? 0 : *c);
        else
            text_add_bytes(word, c, 1);
    }
    return c;
}

static Words words_of(const json_t *entry)
{
    Words words = {0};
    const json_t *arguments = json_object_get(entry, "arguments");
    for (size_t i = 0; i < json_array_size(arguments); i++)
        if (json_is_string(json_array_get(arguments, i)))
            words_add(&words, string_copy(json_string_value(json_array_get(arguments, i))));
    const char *line = words.count ? NULL : json_string_value(json_object_get(entry, "command"));
    while (line && *(line += strspn(line, " \t\n\v\f\r"))) {
        Text word = {0};
        line = read_word(line, &word);
        words_add(&words, string_copy(text_string(&word)));
        text_free(&word);
    }
    return words;
}

/* The compiler, and any launcher before it, come before the first option. One that is named for C++
 * takes every file as that. */
static char **flags_of(Words words, const char *file, char *const *more)
{
    Words flags = {0};
    bool has_begun = false;
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.word[i], *name = strrchr(word, '/') ? strrchr(word, '/') : word;
        has_begun = has_begun || *word == '-';
        if (!has_begun && strstr(name, "++") && strcmp(word, file) != 0)
            words_add(&flags, string_copy("-xc++"));
        if (has_begun && strcmp(word, file) != 0 && strcmp(word, "--") != 0)
            words_add(&flags, string_copy(word));
    }
    words_free(&words);
    for (; *more; more++)
        words_add(&flags, string_copy(*more));
    return flags.word ? flags.word : allocate(1, sizeof *flags.word);
}

/* The caller frees it. */
static char *path_from(const char *folder, const char *path)
{
    return *path == '/' ? string_copy(path) : string_format("%s/%s", folder, path);
}

/* Takes the path. Only its folder is resolved, since a linked file finds its headers beside the
 * link. */
static char *plainest(char *path)
{
    char *slash = strrchr(path, '/');
    *slash = '\0';
    char *folder = realpath(path, NULL);
    char *whole = string_format("%s/%s", folder ? folder : path, slash + 1);
    free(folder);
    free(path);
    return whole;
}

static bool add_entry(const json_t *entry, const char *home, char *const *more,
                      CompileCommands *commands)
{
    const char *folder = json_string_value(json_object_get(entry, "directory"));
    const char *file = json_string_value(json_object_get(entry, "file"));
    if (!folder || !file ||
        (!json_is_array(json_object_get(entry, "arguments")) &&
         !json_is_string(json_object_get(entry, "command"))))
        return false;
    CompileCommand command = {.folder = path_from(home, folder)};
    command.path = plainest(path_from(command.folder, file));
    for (size_t i = 0; i < commands->count; i++) {
        if (strcmp(commands->at[i].path, command.path) == 0) {
            free(command.folder);
            free(command.path);
            return true;
        }
    }
    command.flags = flags_of(words_of(entry), file, more);
    APPEND(commands->at, commands->count, command);
    return true;
}

/* A folder that is not whole starts from the database's own. */
static bool add_entries(const json_t *list, const char *path, char *const *more,
                        CompileCommands *commands, Error *error)
{
    char *home = realpath(path, NULL);
    if (!home)
        return fail_errno(error, "find", path);
    *strrchr(home, '/') = '\0';
    size_t read = 0;
    while (read < json_array_size(list) &&
           add_entry(json_array_get(list, read), home, more, commands))
        read++;
    free(home);
    return (json_is_array(list) && read == json_array_size(list)) ||
           fail(error, STATUS_USAGE,
                "%s is no compilation database: entry %zu lacks its directory, file or command",
                path, read + 1);
}

bool commands_read(const char *path, char *const *more, CompileCommands *commands, Error *error)
{
    *commands = (CompileCommands){0};
    Text text = {0};
    json_error_t fault;
    bool ok = file_read(path, LARGEST_DATABASE, &text, error);
    const size_t mark = strncmp(text_string(&text), "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    json_t *list = ok ? json_loadb(text_string(&text) + mark, text.length - mark, 0, &fault) : NULL;
    ok = ok && (list || fail(error, STATUS_USAGE, "%s:%d: %s", path, fault.line, fault.text)) &&
         add_entries(list, path, more, commands, error);
    json_decref(list);
    text_free(&text);
    return ok;
}

void commands_free(CompileCommands *commands)
{
    for (const CompileCommand *it = commands->at; it < commands->at + commands->count; it++) {
        for (char **flag = it->flags; *flag; flag++)
            free(*flag);
        free(it->flags);
        free(it->folder);
        free(it->path);
    }
    free(commands->at);
}
