#include "run/output.h"

#include "base/files.h"
#include "base/memory.h"
#include "run/leftovers.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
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

void output_sweep(const char *folder)
{
    leftovers_sweep(folder, ".trigen-????????????????.partial");
}

/* A file without a name leaves nothing behind, however the process ends. Naming it needs /proc,
 * and not every file system can make one. */
static int create_in(const char *folder, Output *output)
{
    output_sweep(folder);
    uint64_t suffix = (uint64_t)getpid();
    (void)!getrandom(&suffix, sizeof suffix, 0);
    output->temporary = string_format("%s/.trigen-%016" PRIx64 ".partial", folder, suffix);
    int descriptor = -1;
    if (!output->shared && access("/proc/self/fd", X_OK) == 0)
        descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    while (descriptor < 0 || !leftover_claim(descriptor, output->named)) {
        if (descriptor >= 0)
            close(descriptor);
        descriptor = open(output->temporary, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
        output->named = descriptor >= 0;
        if (descriptor < 0)
            break;
    }
    return descriptor;
}

static char *folder_of(const char *path)
{
    char *scratch = string_format("%s.", path), *folder = string_copy(dirname(scratch));
    free(scratch);
    return folder;
}

/* Unlike realpath, this follows a link to a file that is yet to be made. stat has ruled out a loop.
 */
static char *follow_links(const char *path)
{
    char *at = string_copy(path), target[PATH_MAX];
    for (ssize_t length; (length = readlink(at, target, sizeof target - 1)) > 0;) {
        char *folder = folder_of(at);
        target[length] = '\0';
        free(at);
        at = *target == '/' ? string_copy(target) : string_format("%s/%s", folder, target);
        free(folder);
    }
    return at;
}

bool output_locate(const char *path, Output *output, Error *error)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    *output = (Output){.descriptor = -1};
    if (!exists && errno != ENOENT)
        return fail_errno(error, "write", path);
    if (exists && !S_ISREG(old.st_mode))
        return fail(error, STATUS_USAGE, "the output %s exists, and is not a regular file", path);
    output->path = follow_links(path);
    output->folder = folder_of(output->path);
    return access(output->folder, W_OK) == 0 || fail_errno(error, "write", path);
}

static void copy_mode(const Output *output, mode_t besides)
{
    struct stat old;
    if (stat(output->path, &old) == 0)
        (void)fchmod(output->descriptor, (old.st_mode & 0777) | besides);
}

/* Other ranks must be able to open it, even in the place of a read-only file. */
bool output_create(Output *output, Error *error)
{
    output->descriptor = create_in(output->folder, output);
    if (output->descriptor < 0)
        return fail_errno(error, "write", output->path);
    copy_mode(output, S_IRUSR | S_IWUSR);
    return true;
}

bool output_begin(const char *path, Output *output, Error *error)
{
    return output_locate(path, output, error) && output_create(output, error);
}

bool output_write(Output *output, const void *data, size_t bytes, Error *error)
{
    int64_t offset = output->written;
    output->written += (int64_t)bytes;
    return descriptor_write(output->descriptor, data, bytes, offset) ||
           fail_errno(error, "write", output->path);
}

/* Some file systems have nothing to sync, and say so with EINVAL. */
static bool synced(int descriptor)
{
    return TEMP_FAILURE_RETRY(fsync(descriptor)) == 0 || errno == EINVAL;
}

/* The file is whole and in place by now, so a failure here is no failure of the run. */
static void sync_folder(const Output *output)
{
    int folder = open(output->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return;
    if (!synced(folder))
        message_print(
            "warning: the output's folder could not be synced, so a power cut may undo this run");
    close(folder);
}

bool output_commit(Output *output, Error *error)
{
    copy_mode(output, 0);
    if (!synced(output->descriptor))
        return fail_errno(error, "write", output->path);
    if (!output->named) {
        char self[32];
        snprintf(self, sizeof self, "/proc/self/fd/%d", output->descriptor);
        output->named = linkat(AT_FDCWD, self, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0;
    }
    if (!output->named || rename(output->temporary, output->path) != 0)
        return fail_errno(error, "write", output->path);
    output->named = false;
    sync_folder(output);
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

int scratch_create(const char *folder, char **name)
{
    Output scratch = {.shared = name != NULL};
    int descriptor = create_in(folder, &scratch), cause = errno;
    if (scratch.named && name)
        *name = string_copy(scratch.temporary);
    else if (scratch.named)
        unlink(scratch.temporary);
    free(scratch.temporary);
    errno = cause;
    return descriptor;
}
