#include "run/compiler.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char flags[] = "-O2 -fPIC -shared -pthread";

typedef struct {
    char **word;
    size_t count;
} Command;

/* Takes `word`. */
static void add_word(Command *command, char *word)
{
    APPEND(command->word, command->count, word);
}

static void add_words(Command *command, const char *words)
{
    for (words += strspn(words, " \t"); *words; words += strspn(words, " \t")) {
        size_t length = strcspn(words, " \t");
        add_word(command, string_format("%.*s", (int)length, words));
        words += length;
    }
}

static const char *compiler_name(void)
{
    const char *name = getenv("CC");
    return name && name[strspn(name, " \t")] ? name : "cc";
}

static int spawn(char **words, int output, pid_t *child)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    int failure = posix_spawnp(child, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

static void read_all(int descriptor, Text *text)
{
    char buffer[4096];
    for (ssize_t got; (got = read(descriptor, buffer, sizeof buffer)) != 0;) {
        if (got > 0)
            text_add_bytes(text, buffer, (size_t)got);
        else if (errno != EINTR)
            return;
    }
}

static bool succeeded(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return false;
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

static bool capture(char **words, Text *output, Error *error)
{
    int ends[2];
    pid_t child = 0;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return fail_errno(error, "run", words[0]);
    int failure = spawn(words, ends[1], &child);
    close(ends[1]);
    read_all(ends[0], output);
    close(ends[0]);
    if (failure)
        return fail(error, STATUS_SYSTEM,
                    "cannot run the C compiler %s: %s\ninstall gcc or clang, or set CC", words[0],
                    strerror(failure));
    return succeeded(child) || fail(error, STATUS_SYSTEM, "the C compiler %s failed\n%s", words[0],
                                    text_string(output));
}

/* Runs the command, adds what it prints to `output`, and frees it. */
static bool run_command(Command *command, Text *output, Error *error)
{
    add_word(command, NULL);
    bool ok = capture(command->word, output, error);
    for (size_t i = 0; i < command->count; i++)
        free(command->word[i]);
    free(command->word);
    return ok;
}

bool compiler_identify(Text *identity, Error *error)
{
    Command command = {0};
    add_words(&command, compiler_name());
    add_words(&command, "--version");
    bool ok = run_command(&command, identity, error);
    text_add(identity, "%s %s\n", compiler_name(), flags);
    return ok;
}

bool compiler_build(const Sources *sources, const char *folder, const char *library, Error *error)
{
    if (!sources_write(sources, folder, error))
        return false;
    Command command = {0};
    add_words(&command, compiler_name());
    add_words(&command, flags);
    for (const Source *source = sources->source; source < sources->source + sources->count;
         source++)
        if (strcmp(strrchr(source->name, '.'), ".c") == 0)
            add_word(&command, string_format("%s/%s", folder, source->name));
    add_words(&command, "-lm -o");
    add_word(&command, string_copy(library));
    Text output = {0};
    bool ok = run_command(&command, &output, error);
    text_free(&output);
    return ok;
}
