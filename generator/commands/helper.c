#include "commands/helper.h"

#include "base/text.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool helper_run(const char *command, char **words, Error *error)
{
    char *self = realpath("/proc/self/exe", NULL);
    if (!self)
        return fail(error, STATUS_SYSTEM, "cannot find this program's folder: %s", strerror(errno));
    words[0] = string_format("%s/trigen-%s", dirname(self), command);
    execv(words[0], words);
    if (errno == ENOENT)
        error_set(
            error, STATUS_SYSTEM,
            "this trigen was built without `%s`, which needs LLVM 19\ninstall llvm-19-dev and "
            "libclang-19-dev, and build it again",
            command);
    else
        error_set(error, STATUS_SYSTEM, "cannot run %s: %s", words[0], strerror(errno));
    free(words[0]);
    free(self);
    return false;
}
