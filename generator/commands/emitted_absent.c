/* Stands in for emitted.c in a build that cannot compile and load kernels. */
#include "commands/emitted.h"

bool command_verify_emitted(const Plan *plan, Error *error)
{
    (void)plan;
    return fail(error, STATUS_SYSTEM,
                "this trigen was built without `verify --emitted`, which needs Linux\n"
                "build it there with -DTRIGEN_RUN=ON");
}
