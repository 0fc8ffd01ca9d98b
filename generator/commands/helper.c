#include "commands/helper.h"

#include "base/text.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

/* POSIX has no call for this. The caller frees the result, which is null if the system does not
 * tell. */
static char *own_path(void)
{
#ifdef __APPLE__
    char path[PATH_MAX];
    return _NSGetExecutablePath(path, &(uint32_t){sizeof path}) == 0 ? realpath(path, NULL) : NULL;
#else
    return realpath("/proc/self/exe", NULL);
#endif
}

static void explain_absence(const char *command, Error *error)
{
    bool mpi = strcmp(command, "ranks") == 0, tune = strcmp(command, "tune") == 0;
    error_set(error, STATUS_SYSTEM,
              "this trigen was built without `%s`, which needs %s%s\n"
              "install %s, and build it again",
              mpi ? "run --ranks" : command, mpi ? "MPI" : "LLVM 19 or later",
              tune ? ", and `run` on Linux" : "",
              mpi ? "libopenmpi-dev and openmpi-bin" : "llvm-19-dev and libclang-19-dev");
}

char *helper_find(const char *command, Error *error)
{
    char *self = own_path();
    if (!self)
        return string_format("trigen-%s", command);
    char *path = string_format("%s/trigen-%s", dirname(self), command);
    free(self);
    if (access(path, F_OK) == 0)
        return path;
    free(path);
    explain_absence(command, error);
    return NULL;
}

bool helper_run(const char *command, char **words, Error *error)
{
    if (!(words[0] = helper_find(command, error)))
        return false;
    execvp(words[0], words);
    error_set(error, STATUS_SYSTEM, "cannot run %s: %s", words[0], strerror(errno));
    free(words[0]);
    return false;
}
