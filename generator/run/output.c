#include "run/output.h"

#include "base/files.h"
#include "base/memory.h"
#include "run/metadata.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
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

/* An earlier release knows no lock files, and would sweep away a live name of its pattern. */
static const char temporary_pattern[] = ".trigen-??????????????.partial";
static const char earlier_pattern[] = ".trigen-????????????????.partial";

static const mode_t owner_only = 0600, as_umask_allows = 0666;

void output_sweep(const char *folder)
{
    leftovers_sweep(folder, temporary_pattern);
    leftovers_sweep(folder, earlier_pattern);
}

/* A file without a name leaves nothing behind, however the process ends. Only Linux has them,
 * naming one needs /proc, and not every file system can make one. */
static int create_unnamed(const char *folder, mode_t mode)
{
    int descriptor = -1;
#ifdef O_TMPFILE
    if (access("/proc/self/fd", X_OK) == 0)
        descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
#endif
    if (descriptor >= 0)
        leftover_claim(descriptor);
    return descriptor;
}

/* MPI-IO takes fcntl locks on the files that ranks share. On NFS and Lustre those would wait for
 * ever for our flock, so such a file is claimed through a lock file. */
static int create_shared(Output *output, mode_t mode)
{
    if (!lock_file_create(output->temporary, &output->lock))
        return -1;
    return open(output->temporary, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode);
}

static int create_in(const char *folder, mode_t mode, Output *output)
{
    output_sweep(folder);
    output->temporary = leftover_name(folder, temporary_pattern);
    int descriptor = output->shared ? -1 : create_unnamed(folder, mode);
    if (descriptor >= 0)
        return descriptor;
    descriptor =
        output->shared ? create_shared(output, mode) : leftover_create(output->temporary, mode);
    output->named = descriptor >= 0;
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

/* A rename asks only for the folder's permission, so the file's own is checked here. In a sticky
 * folder such as /tmp, the rename would fail at the very end if the file is another user's. */
static bool check_replaceable(const char *path, const Output *output, Error *error)
{
    if (faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0 &&
        (errno == EACCES || errno == EPERM || errno == EROFS))
        return fail(error, STATUS_USAGE,
                    "the output %s is read-only\nmake it writable, or choose another name", path);
    struct stat folder;
    uid_t user = geteuid();
    bool sticky = stat(output->folder, &folder) == 0 && (folder.st_mode & S_ISVTX);
    return !sticky || user == 0 || user == folder.st_uid || user == output->old.st_uid ||
           fail(error, STATUS_USAGE,
                "the output %s is another user's, and in its folder only they may replace it\n"
                "choose another name",
                path);
}

bool output_locate(const char *path, Output *output, Error *error)
{
    *output = (Output){.descriptor = -1};
    output->replaces = stat(path, &output->old) == 0;
    if (!output->replaces && errno != ENOENT)
        return fail_errno(error, "write", path);
    if (output->replaces && !S_ISREG(output->old.st_mode))
        return fail(error, STATUS_USAGE, "the output %s exists, and is not a regular file", path);
    output->path = follow_links(path);
    output->folder = folder_of(output->path);
    return (!output->replaces || check_replaceable(path, output, error)) &&
           (access(output->folder, W_OK) == 0 || fail_errno(error, "write", path));
}

/* The old file may be private, so its replacement is too until it takes the same permissions. */
bool output_create(Output *output, Error *error)
{
    output->descriptor =
        create_in(output->folder, output->replaces ? owner_only : as_umask_allows, output);
    return output->descriptor >= 0 || fail_errno(error, "write", output->path);
}

bool output_adopt(Output *output, char *path, bool is_begun, Error *error)
{
    if (!is_begun)
        unlink(path);
    output->temporary = path;
    output->descriptor = open(path, O_RDWR | O_CLOEXEC | (is_begun ? 0 : O_CREAT),
                              output->replaces ? owner_only : as_umask_allows);
    output->named = output->is_kept = output->descriptor >= 0;
    return output->descriptor >= 0 || fail_errno(error, "write", path);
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

/* The old file may have changed or gone during a long run. */
static void inherit_metadata(const Output *output)
{
    struct stat now;
    if (stat(output->path, &now) == 0 && S_ISREG(now.st_mode))
        metadata_copy(output->path, &now, output->descriptor);
    else if (output->replaces)
        metadata_copy(output->path, &output->old, output->descriptor);
}

bool output_sync(Output *output, Error *error)
{
    return descriptor_sync(output->descriptor) || fail_errno(error, "write", output->path);
}

bool output_commit(Output *output, Error *error)
{
    inherit_metadata(output);
    if (!output_sync(output, error))
        return false;
    if (!output->named) {
        char self[32];
        snprintf(self, sizeof self, "/proc/self/fd/%d", output->descriptor);
        output->named = linkat(AT_FDCWD, self, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0;
    }
    if (!output->named || rename(output->temporary, output->path) != 0)
        return fail_errno(error, "write", output->path);
    output->named = false;
    /* The file is whole and in place by now, so a failure here is no failure of the run. */
    if (!folder_sync(output->folder))
        message_print(
            "warning: the output's folder could not be synced, so a power cut may undo this run");
    return true;
}

void output_close(Output *output)
{
    if (output->named && !output->is_kept)
        unlink(output->temporary);
    if (output->descriptor >= 0)
        close(output->descriptor);
    lock_file_remove(&output->lock);
    free(output->path);
    free(output->folder);
    free(output->temporary);
}

int scratch_create(const char *folder, char **name)
{
    Output scratch = {.shared = name != NULL};
    int descriptor = create_in(folder, owner_only, &scratch), cause = errno;
    if (scratch.named && name)
        *name = string_copy(scratch.temporary);
    else if (scratch.named)
        unlink(scratch.temporary);
    lock_file_keep_until_exit(scratch.lock);
    free(scratch.temporary);
    errno = cause;
    return descriptor;
}
