#include "run/output.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

bool output_check_apart(const char *path, const char *input, Error *error)
{
    struct stat old, source;
    bool same = stat(path, &old) == 0 && stat(input, &source) == 0 && source.st_dev == old.st_dev &&
                source.st_ino == old.st_ino;
    return !same ||
           fail(error, STATUS_USAGE, "the output %s is the input; choose another name", path);
}

/* A file without a name leaves nothing behind, however the process ends. Naming it needs /proc,
 * and not every file system can make one. */
static int create_in(const char *folder, Output *output)
{
    uint64_t suffix = (uint64_t)getpid();
    (void)!getrandom(&suffix, sizeof suffix, 0);
    output->temporary = string_format("%s/.trigen-%016" PRIx64 ".partial", folder, suffix);
    int descriptor = -1;
    if (access("/proc/self/fd", X_OK) == 0)
        descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    if (descriptor >= 0)
        return descriptor;
    descriptor = open(output->temporary, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
    output->named = descriptor >= 0;
    return descriptor;
}

bool output_begin(const char *path, Output *output, Error *error)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    *output = (Output){.descriptor = -1};
    if (!exists && errno != ENOENT)
        return fail_errno(error, "write", path);
    if (exists && !S_ISREG(old.st_mode))
        return fail(error, STATUS_USAGE, "the output %s exists, and is not a regular file", path);
    output->path = exists ? realpath(path, NULL) : string_copy(path);
    if (!output->path)
        return fail_errno(error, "write", path);
    char *scratch = string_format("%s.", output->path);
    output->folder = string_copy(dirname(scratch));
    output->descriptor = create_in(output->folder, output);
    bool ok = output->descriptor >= 0 || fail_errno(error, "write", path);
    free(scratch);
    if (ok && exists)
        (void)fchmod(output->descriptor, old.st_mode & 0777);
    return ok;
}

bool output_write(const Output *output, const void *data, size_t bytes, Error *error)
{
    for (size_t done = 0; done < bytes;) {
        ssize_t written = write(output->descriptor, (const char *)data + done, bytes - done);
        if (written < 0 && errno != EINTR)
            return fail_errno(error, "write", output->path);
        done += written < 0 ? 0 : (size_t)written;
    }
    return true;
}

bool output_commit(Output *output, Error *error)
{
    if (!output->named) {
        char self[32];
        snprintf(self, sizeof self, "/proc/self/fd/%d", output->descriptor);
        output->named = linkat(AT_FDCWD, self, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0;
    }
    if (!output->named || rename(output->temporary, output->path) != 0)
        return fail_errno(error, "write", output->path);
    output->named = false;
    return true;
}

void output_close(Output *output)
{
    if (output->named)
        unlink(output->temporary);
    if (output->descriptor >= 0)
        close(output->descriptor);
    free(output->path);
    free(output->folder);
    free(output->temporary);
}

int scratch_create(const char *folder)
{
    Output scratch = {0};
    int descriptor = create_in(folder, &scratch), cause = errno;
    if (scratch.named)
        unlink(scratch.temporary);
    free(scratch.temporary);
    errno = cause;
    return descriptor;
}
