#include "run/metadata.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void warn_of_loss(const char *path, const char *what, const char *why)
{
    char *message = string_format("warning: %s does not keep its %s: %s", path, what, why);
    message_print(message);
    free(message);
}

#ifdef __linux__
#include <sys/xattr.h>

/* Linux allows no more for a value, or for the list of names. */
enum { MOST_ATTRIBUTE_BYTES = 1 << 16 };

static void copy_attribute(const char *path, const char *name, int descriptor)
{
    char *value = allocate(MOST_ATTRIBUTE_BYTES, 1);
    ssize_t bytes = getxattr(path, name, value, MOST_ATTRIBUTE_BYTES);
    /* A file system that is mounted with one security label for all files lets none be set. */
    if ((bytes < 0 || fsetxattr(descriptor, name, value, (size_t)bytes, 0) != 0) &&
        errno != ENOTSUP) {
        const char *why = strerror(errno);
        char *what = string_format("attribute %s", name);
        warn_of_loss(path, what, why);
        free(what);
    }
    free(value);
}

static void copy_matching(const char *path, const char *pattern, int descriptor)
{
    char *names = allocate(MOST_ATTRIBUTE_BYTES, 1);
    ssize_t bytes = listxattr(path, names, MOST_ATTRIBUTE_BYTES);
    for (ssize_t at = 0; at < bytes; at += (ssize_t)strlen(names + at) + 1)
        if (fnmatch(pattern, names + at, 0) == 0)
            copy_attribute(path, names + at, descriptor);
    free(names);
}

/* The other attributes vouch for the old contents, or are the file system's own. The access control
 * list comes last, since it may forbid us to set the rest, and it replaces any that the new file
 * took from its folder. */
static void copy_attributes(const char *path, int descriptor)
{
    copy_matching(path, "user.*", descriptor);
    copy_matching(path, "security.selinux", descriptor);
    (void)fremovexattr(descriptor, "system.posix_acl_access");
    copy_matching(path, "system.*acl*", descriptor);
}
#else
static void copy_attributes(const char *path, int descriptor)
{
    (void)path, (void)descriptor;
}
#endif

/* Returns the permissions to give. Another group gets no more than everyone had. */
static mode_t copy_group(const char *path, const struct stat *old, gid_t present, int descriptor)
{
    mode_t mode = old->st_mode & 0777;
    if (present == old->st_gid || fchown(descriptor, (uid_t)-1, old->st_gid) == 0)
        return mode;
    warn_of_loss(path, "group", strerror(errno));
    return mode & (0707 | (mode & 07) << 3);
}

static void copy_mode(const char *path, mode_t mode, int descriptor)
{
    struct stat now;
    if (fstat(descriptor, &now) == 0 && (now.st_mode & 0777) != mode &&
        fchmod(descriptor, mode) != 0)
        warn_of_loss(path, "permissions", strerror(errno));
}

/* The owner comes last, since only the owner may change the rest. */
void metadata_copy(const char *path, const struct stat *old, int descriptor)
{
    struct stat fresh;
    if (fstat(descriptor, &fresh) != 0)
        return;
    mode_t mode = copy_group(path, old, fresh.st_gid, descriptor);
    copy_attributes(path, descriptor);
    copy_mode(path, mode, descriptor);
    if (fresh.st_uid != old->st_uid && fchown(descriptor, old->st_uid, (gid_t)-1) != 0)
        warn_of_loss(path, "owner", strerror(errno));
    if (old->st_nlink > 1)
        warn_of_loss(path, "hard links", "its other names still have the old contents");
}
