#include "run/compiler.h"

#include "base/memory.h"
#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const flags[] = {[FOR_SPEED] = "-O2 -fPIC -shared -pthread",
                                    [FOR_A_QUICK_START] = "-Og -fPIC -shared -pthread",
                                    [FOR_THE_QUICKEST_START] = "-O0 -fPIC -shared -pthread"};

static const char *compiler_name(void)
{
    return variable_or("CC", "cc");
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
    return child_wait(child) == 0 || fail(error, STATUS_SYSTEM, "the C compiler %s failed\n%s",
                                          words[0], text_string(output));
}

/* Runs the command, adds what it prints to `output`, and frees it. */
static bool run_command(Words *command, Text *output, Error *error)
{
    bool ok = capture(command->word, output, error);
    words_free(command);
    return ok;
}

bool compiler_identify(Optimisation level, Text *identity, Error *error)
{
    Words command = {0};
    words_split(&command, compiler_name());
    words_split(&command, "--version");
    bool ok = run_command(&command, identity, error);
    text_add(identity, "%s %s\n", compiler_name(), flags[level]);
    return ok;
}

bool compiler_build(const Sources *sources, Optimisation level, const char *folder,
                    const char *library, Error *error)
{
    if (!sources_write(sources, folder, error))
        return false;
    Words command = {0};
    words_split(&command, compiler_name());
    words_split(&command, flags[level]);
    for (const Source *source = sources->source; source < sources->source + sources->count;
         source++)
        if (strcmp(strrchr(source->name, '.'), ".c") == 0)
            words_add(&command, string_format("%s/%s", folder, source->name));
    words_split(&command, "-lm -o");
    words_add(&command, string_copy(library));
    Text output = {0};
    bool ok = run_command(&command, &output, error);
    text_free(&output);
    return ok;
}
