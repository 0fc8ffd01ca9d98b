#include "commands/helper.h"

#include "base/text.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

char *helper_find(const char *command, Error *error)
{
    char *self = realpath("/proc/self/exe", NULL);
    if (!self) {
        error_set(error, STATUS_SYSTEM, "cannot find this program's folder: %s", strerror(errno));
        return NULL;
    }
    char *path = string_format("%s/trigen-%s", dirname(self), command);
    free(self);
    if (access(path, F_OK) == 0)
        return path;
    free(path);
    bool mpi = strcmp(command, "ranks") == 0;
    error_set(error, STATUS_SYSTEM,
              "this trigen was built without `%s`, which needs %s\ninstall %s, and build it again",
              mpi ? "run --ranks" : command, mpi ? "MPI" : "LLVM 19",
              mpi ? "libopenmpi-dev and openmpi-bin" : "llvm-19-dev and libclang-19-dev");
    return NULL;
}

bool helper_run(const char *command, char **words, Error *error)
{
    if (!(words[0] = helper_find(command, error)))
        return false;
    execv(words[0], words);
    error_set(error, STATUS_SYSTEM, "cannot run %s: %s", words[0], strerror(errno));
    free(words[0]);
    return false;
}
