/* trigen-ranks: one rank of `trigen run --ranks`. The first rank does the run, as `trigen` would,
 * and calls on the others for its kernel. The arguments are those after `run`. */
#include "commands/launch.h"
#include "commands/run.h"
#include "ranks/crew.h"

#include <signal.h>
#include <stdio.h>

static Status lead(char **words, const Crew *crew)
{
    Options options = {0};
    Error error = {0};
    bool ok = options_parse(FOR_RUN, words, &options, &error);
    options.request.crew = crew;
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
    bool relayed = argc > 1 && *argv[1] == RELAYED;
    for (int i = 1; relayed && i < argc; i++)
        argv[i] += *argv[i] == RELAYED;
    signal(SIGXFSZ, SIG_IGN);
    Crew crew;
    bool leads = crew_join(&crew);
    Status status = leads ? lead(argv + 1, &crew) : crew_serve();
    if (leads && relayed)
        printf("%c%d", VERDICT, status);
    fflush(stdout);
    if (leads)
        crew_dismiss(status);
    crew_leave();
    return relayed ? STATUS_DONE : (int)status;
}
