/* The child's standard output is a pipe to its parent. Each line there announces a run, except that
 * a child that rejects the kernel ends with its reason. */
#include "emitted/child.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* The lock is never released by a rejection, so only one thread gives a reason. */
static void lock_and_say(const char *format, va_list arguments)
{
    flockfile(stdout);
    vprintf(format, arguments);
    putchar('\n');
    fflush(stdout);
}

void child_announce(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    lock_and_say(format, arguments);
    va_end(arguments);
    funlockfile(stdout);
}

void child_reject(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    lock_and_say(format, arguments);
    va_end(arguments);
    _exit(STATUS_NO);
}

/* A crash leaves no core file and meets no sanitizer's handler. The child ends with its parent. */
static void become_child(int output)
{
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        signal(crashes[i], SIG_DFL);
    prctl(PR_SET_DUMPABLE, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(output, STDOUT_FILENO);
}

/* False if the child falls silent for too long. */
static bool listen_until_end(int input, double patience, Text *heard)
{
    for (;;) {
        char buffer[4096];
        int ready = poll(&(struct pollfd){.fd = input, .events = POLLIN}, 1, (int)(patience * 1e3));
        if (ready == 0)
            return false;
        ssize_t got = ready > 0 ? read(input, buffer, sizeof buffer) : -1;
        if (got > 0)
            text_add_bytes(heard, buffer, (size_t)got);
        else if (got == 0 || errno != EINTR)
            return true;
    }
}

typedef struct {
    const char *last, *before_last;
    int64_t count;
} ChildLines;

static ChildLines split_lines(char *text)
{
    ChildLines lines = {"before its first run", "", 0};
    for (char *line; (line = string_cut(&text, '\n')) && *line;)
        lines = (ChildLines){line, lines.last, lines.count + 1};
    return lines;
}

static bool judge_ending(int ending, ChildLines lines, Error *error)
{
    if (WIFSIGNALED(ending) && WTERMSIG(ending) != SIGKILL)
        return fail(error, STATUS_NO, "the emitted C is wrong: it crashed (%s)\nit was run %s",
                    strsignal(WTERMSIG(ending)), lines.last);
    if (WIFEXITED(ending) && WEXITSTATUS(ending) == STATUS_NO)
        return fail(error, STATUS_NO, "the emitted C is wrong: %s\nit was run %s", lines.last,
                    lines.before_last);
    return ending == 0 ||
           fail(error, STATUS_SYSTEM, "the check of the emitted C was stopped before its end");
}

static bool watch(pid_t child, int input, double patience, int64_t *runs, Error *error)
{
    Text heard = {0};
    int ending = -1;
    const bool ended = listen_until_end(input, patience, &heard);
    if (!ended)
        kill(child, SIGKILL);
    while (waitpid(child, &ending, 0) < 0 && errno == EINTR)
        continue;
    const ChildLines lines = split_lines(heard.data);
    bool ok = ended ? judge_ending(ending, lines, error)
                    : fail(error, STATUS_NO,
                           "the emitted C is wrong: it did not return within %.0f s\nit was run %s",
                           patience, lines.last);
    *runs = lines.count;
    text_free(&heard);
    return ok;
}

bool child_supervise(void (*work)(const void *context), const void *context, double patience,
                     int64_t *runs, Error *error)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return fail_errno(error, "start", "the check of the emitted C");
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        become_child(ends[1]);
        work(context);
        _exit(STATUS_DONE);
    }
    bool ok = child > 0 || fail_errno(error, "start", "the check of the emitted C");
    close(ends[1]);
    ok = ok && watch(child, ends[0], patience, runs, error);
    close(ends[0]);
    return ok;
}
