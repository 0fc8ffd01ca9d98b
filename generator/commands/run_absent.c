/* Stands in for run.c and launch.c in a build without `trigen run`. */
#include "commands/launch.h"
#include "commands/run.h"

bool launch_is_done(char **words)
{
    (void)words;
    return false;
}

bool command_run(Options *options, Error *error)
{
    (void)options;
    return fail(error, STATUS_SYSTEM,
                "this trigen was built without `run`, which needs Linux\n"
                "build it there with -DTRIGEN_RUN=ON, or write a kernel with trigen emit");
}
