#include "commands/commands.h"
#include "commands/helper.h"
#include "commands/launch.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

static void print_overview(FILE *stream)
{
    fputs("trigen generates SYRK and Cholesky kernels that move few words through a small memory.\n"
          "\nusage: trigen COMMAND [arguments] [options]\n\n",
          stream);
    for (const Command *command = commands; command->name; command++)
        fprintf(stream, "  %-8s %s\n", command->name, command->summary);
    fprintf(stream, "\nexample: trigen %s %s\n\nEach command has its own --help.\n", commands->name,
            commands->example);
}

static void print_help(const Command *command)
{
    printf("trigen %s: %s\n\nusage: trigen %s %s\n\n", command->name, command->summary,
           command->name, command->usage);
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

static bool dispatch(char **words, Error *error)
{
    for (const Command *command = commands; command->name; command++)
        if (strcmp(*words, command->name) == 0)
            return run_command(command, words + 1, error);
    if (is_help(*words))
        print_overview(stdout);
    else if (strcmp(*words, "--version") == 0)
        puts("trigen " TRIGEN_VERSION);
    else
        return fail(error, STATUS_USAGE, "unknown command '%s'; see trigen --help", *words);
    return true;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stderr);
        return STATUS_USAGE;
    }
    /* A limit on file size is then a failed write like any other. */
    signal(SIGXFSZ, SIG_IGN);
    Error error = {0};
    bool ok = dispatch(argv + 1, &error);
    if (ok && (fflush(stdout) != 0 || ferror(stdout)))
        ok = fail(&error, STATUS_SYSTEM, "cannot write to standard output");
    if (ok)
        return STATUS_DONE;
    message_print(error.message);
    return (int)error.status;
}
