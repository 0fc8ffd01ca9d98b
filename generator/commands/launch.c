#include "commands/launch.h"

#include "base/process.h"
#include "commands/helper.h"
#include "run/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

/* A batch script has SLURM_PROCID too, so only the process managers' own variables tell. */
bool launch_is_done(char **words)
{
    if (!getenv("OMPI_COMM_WORLD_RANK") && !getenv("PMIX_RANK") && !getenv("PMI_RANK"))
        return false;
    for (; *words && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, "--ranks") == 0 || strncmp(*words, "--ranks=", 8) == 0)
            return true;
    return false;
}

/* Allows more ranks than cores, and lets a rank's threads use more than one core. Open MPI 4 reads
 * the OMPI_ names, and Open MPI 5 the PRTE_ ones. The user's own settings are kept. */
static void configure_open_mpi(const Problem *problem)
{
    setenv("OMPI_MCA_rmaps_base_oversubscribe", "1", false);
    setenv("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe", false);
    if (problem->threads > 1) {
        setenv("OMPI_MCA_hwloc_base_binding_policy", "none", false);
        setenv("PRTE_MCA_hwloc_default_binding_policy", "none", false);
    }
}

/* The launcher is told if we are killed, so that no rank outlives us. */
static noreturn void become_launcher(char **words, const Problem *problem, int output, pid_t parent)
{
    if (prctl(PR_SET_PDEATHSIG, SIGTERM) != 0 || getppid() != parent)
        _exit(STATUS_SYSTEM);
    configure_open_mpi(problem);
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    execvp(words[0], words);
    fprintf(stderr, "trigen: cannot run %s: %s\ntrigen: install openmpi-bin, or set MPIEXEC\n",
            words[0], strerror(errno));
    dprintf(STDOUT_FILENO, "%c%d", STATUS_MARK, STATUS_SYSTEM);
    _exit(STATUS_SYSTEM);
}

/* Passes the ranks' output on, and returns the status that ends it, or -1. Takes `descriptor`. */
static int forward_output(int descriptor)
{
    int status = -1;
    FILE *stream = fdopen(descriptor, "r");
    if (!stream)
        die("out of memory");
    for (int c; (c = getc(stream)) != EOF;) {
        if (c == STATUS_MARK)
            status = getc(stream) - '0';
        else
            putchar(c);
    }
    fclose(stream);
    return status;
}

static void sweep(const RunRequest *request)
{
    Output output;
    if (output_locate(request->output, &output, &(Error){0}))
        output_sweep(output.folder);
    output_close(&output);
    if (request->scratch)
        output_sweep(request->scratch);
}

static bool supervise(char **words, const Options *options, Error *error)
{
    int ends[2];
    pid_t parent = getpid(), child = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;
    if (child < 0)
        return fail(error, STATUS_SYSTEM, "cannot run %s: %s", words[0], strerror(errno));
    if (child == 0)
        become_launcher(words, &options->problem, ends[1], parent);
    close(ends[1]);
    int status = forward_output(ends[0]);
    child_wait(child);
    if (status >= STATUS_DONE && status <= STATUS_SYSTEM)
        return status == STATUS_DONE || fail(error, (Status)status, "%s", "");
    sweep(&options->request);
    return fail(error, STATUS_SYSTEM, "%s ended before the ranks had finished", words[0]);
}

bool launch_ranks(const Options *options, Error *error)
{
    char *helper = helper_find("ranks", error);
    if (!helper)
        return false;
    Words command = {0};
    words_split(&command, variable_or("MPIEXEC", "mpiexec"));
    words_split(&command, "-n");
    words_add(&command, string_format("%" PRId64, options->problem.ranks));
    words_add(&command, helper);
    words_add(&command, string_format("%c%s", ARGUMENT_MARK, options->kernel_word));
    for (char **word = options->words; *word; word++)
        words_add(&command, string_format("%c%s", ARGUMENT_MARK, *word));
    bool ok = supervise(command.word, options, error);
    words_free(&command);
    return ok;
}
