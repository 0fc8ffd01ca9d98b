#include "commands/commands.h"
#include "commands/helper.h"
#include "commands/inputs.h"
#include "commands/kernel_names.h"
#include "commands/launch.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void print_overview(FILE *stream)
{
    fputs("trigen generates kernels for symmetric linear algebra that move few words through "
          "a\nsmall memory.\n"
          "\nusage: trigen COMMAND [arguments] [options]\n\n",
          stream);
    for (const Command *command = commands; command->name; command++)
        fprintf(stream, "  %-8s %s\n", command->name, command->summary);
    char *list = kernels_list(NULL, "and");
    fprintf(stream, "\nThe kernels are %s.\n", list);
    free(list);
    fprintf(stream, "\nexample: trigen %s %s\n\n`trigen help COMMAND` lists its options.\n",
            commands->name, commands->example);
}

static void print_help(const Command *command)
{
    printf("trigen %s: %s\n\nusage: trigen %s %s\n", command->name, command->summary, command->name,
           command->usage);
    options_print_help(command->bit);
    printf("\nexample: trigen %s %s\n", command->name, command->example);
}

static bool is_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static bool run_command(const Command *command, char **words, Error *error)
{
    for (char **word = words; *word && strcmp(*word, "--") != 0; word++) {
        if (is_help(*word)) {
            print_help(command);
            return true;
        }
    }
    /* Only the first rank reads the options, so that a mistake in them gets one message. */
    if (command->bit == FOR_RUN && launch_is_done(words))
        return helper_run("ranks", words - 1, error);
    Options options = {0};
    bool ok = options_parse(command->bit, words, &options, error) && command->run(&options, error);
    options_free(&options);
    return ok;
}

static const Command *find_command(const char *name)
{
    for (const Command *command = commands; command->name; command++)
        if (strcmp(name, command->name) == 0)
            return command;
    return NULL;
}

/* A newcomer is likely to type a kernel's name where the command goes. */
static bool refuse_command(const char *word, Error *error)
{
    const Kernel *kernel = kernel_find(word, NULL);
    if (!kernel)
        return fail(error, STATUS_USAGE, "unknown command '%s'; see trigen help", word);
    char *inputs = inputs_usage(kernel);
    error_set(error, STATUS_USAGE,
              "%s is a kernel, and a command comes first\n"
              "to run it on files: trigen run %s %s -o OUTPUT\nsee also: trigen help run",
              word, word, inputs);
    free(inputs);
    return false;
}

static bool show_help(const char *topic, Error *error)
{
    const Command *command = topic ? find_command(topic) : NULL;
    if (command)
        print_help(command);
    else if (topic && strcmp(topic, "help") != 0 && *topic != '-')
        return refuse_command(topic, error);
    else
        print_overview(stdout);
    return true;
}

static bool dispatch(char **words, Error *error)
{
    const Command *command = find_command(*words);
    if (command)
        return run_command(command, words + 1, error);
    if (strcmp(*words, "help") == 0 || is_help(*words))
        return show_help(is_help(*words) ? NULL : words[1], error);
    if (strcmp(*words, "--version") != 0)
        return refuse_command(*words, error);
    puts("trigen " TRIGEN_VERSION);
    return true;
}

/* Undoes what an unusual parent may leave. A file of ours would take a closed stream's number, and
 * get its messages. So it is opened on nothing, the wrong way round, and using it still fails. With
 * SIGCHLD ignored, the compiler's exit status would be lost. */
static bool prepare_process(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 &&
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) != stream)
            return false;
    signal(SIGCHLD, SIG_DFL);
    /* A limit on file size is then a failed write like any other. */
    signal(SIGXFSZ, SIG_IGN);
    return true;
}

int main(int argc, char **argv)
{
    if (!prepare_process())
        return STATUS_SYSTEM;
    if (argc < 2) {
        print_overview(stderr);
        return STATUS_USAGE;
    }
    Error error = {0};
    bool ok = dispatch(argv + 1, &error);
    if (ok && (fflush(stdout) != 0 || ferror(stdout)))
        ok = fail(&error, STATUS_SYSTEM, "cannot write to standard output");
    if (ok)
        return STATUS_DONE;
    message_print(error.message);
    return (int)error.status;
}
