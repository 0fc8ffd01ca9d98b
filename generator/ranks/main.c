/* trigen-ranks: one rank of `trigen run --ranks`. The first rank does the run, as `trigen` would,
 * and calls on the others for its kernel. The arguments are those after `run`. */
#include "commands/launch.h"
#include "commands/run.h"
#include "ranks/group.h"

#include <signal.h>
#include <stdio.h>

static Status run_as_first(char **words, const RankGroup *group)
{
    Options options = {0};
    Error error = {0};
    bool ok = options_parse(FOR_RUN, words, &options, &error);
    options.request.group = group;
    ok = ok && command_run(&options, &error);
    options_free(&options);
    if (ok && fflush(stdout) != 0)
        ok = fail(&error, STATUS_SYSTEM, "cannot write to standard output");
    if (!ok)
        message_print(error.message);
    return ok ? STATUS_DONE : error.status;
}

int main(int argc, char **argv)
{
    bool marked = argc > 1 && *argv[1] == ARGUMENT_MARK;
    for (int i = 1; marked && i < argc; i++)
        argv[i] += *argv[i] == ARGUMENT_MARK;
    signal(SIGXFSZ, SIG_IGN);
    RankGroup group;
    bool is_first = group_join(&group);
    Status status = is_first ? run_as_first(argv + 1, &group) : group_serve();
    if (is_first && marked)
        printf("%c%d", STATUS_MARK, status);
    fflush(stdout);
    if (is_first)
        group_finish(status);
    group_leave();
    return marked ? STATUS_DONE : (int)status;
}
