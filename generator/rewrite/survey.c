#include "rewrite/survey.h"

#include "base/files.h"
#include "base/memory.h"
#include "rewrite/files.h"
#include "rewrite/report.h"
#include "rewrite/source/commands.h"
#include "rewrite/source/language.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const Options *options;
    int64_t files, unread, nests, near_misses;
} SurveyCounts;

static void note_unread(SurveyCounts *it, const Error *error)
{
    message_print(error->message);
    it->unread++;
}

static void survey_file(SurveyCounts *it, const char *path, char *const *flags)
{
    File file;
    Error error = {0};
    if (source_open(path, flags, &file, &error)) {
        Findings findings = search_everywhere(&file, it->options);
        report_survey(path, &findings);
        for (size_t i = 0; i < findings.count; i++) {
            it->nests += finding_needs_kernel(&findings.at[i]);
            it->near_misses += !findings.at[i].is_kernel;
        }
        findings_free(&findings);
        it->files++;
    } else {
        note_unread(it, &error);
    }
    source_close(&file);
}

/* A command's paths start from its own folder. */
static void survey_command(SurveyCounts *it, const CompileCommand *command, int home)
{
    Error error = {0};
    if (chdir(command->folder) == 0)
        survey_file(it, command->path, command->flags);
    else if (!fail_errno(&error, "enter", command->folder))
        note_unread(it, &error);
    if (fchdir(home) != 0)
        die("cannot return to the working folder");
}

static void survey_database(SurveyCounts *it, const char *path)
{
    CompileCommands commands;
    Error error = {0};
    const int home = open(".", O_RDONLY | O_CLOEXEC);
    if (!commands_read(path, it->options->flags, &commands, &error) ||
        (home < 0 && !fail_errno(&error, "open", ".")))
        note_unread(it, &error);
    for (size_t i = 0; !error.status && i < commands.count; i++)
        if (language_has_suffix(commands.at[i].path))
            survey_command(it, &commands.at[i], home);
    commands_free(&commands);
    if (home >= 0)
        close(home);
}

bool survey(const Options *options, Error *error)
{
    static const char *const excluded[] = {"-o", "--kernels", "--depfile", "--function"};
    for (size_t i = 0; i < COUNT_OF(excluded); i++)
        if (options_give(options, excluded[i]))
            return fail(error, STATUS_USAGE,
                        "--list looks everywhere and writes nothing, so it takes no %s",
                        excluded[i]);
    SurveyCounts it = {.options = options};
    for (size_t i = 0; i < options->files.count; i++) {
        const char *path = options->files.at[i];
        if (path_ends_with(path, strlen(path), ".json"))
            survey_database(&it, path);
        else
            survey_file(&it, path, options->flags);
    }
    printf("%" PRId64 " nest%s to rewrite and %" PRId64 " near miss%s, in %" PRId64 " file%s\n",
           it.nests, plural(it.nests), it.near_misses, it.near_misses == 1 ? "" : "es", it.files,
           plural(it.files));
    fflush(stdout);
    if (it.unread > 0)
        return fail(error, STATUS_USAGE, "%" PRId64 " file%s could not be read", it.unread,
                    plural(it.unread));
    return it.nests > 0 || fail(error, STATUS_NO, "no nest can be rewritten");
}
