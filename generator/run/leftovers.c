#include "run/leftovers.h"

#include "base/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* Where a file system has no locks, neither this nor a sweep gets one. */
bool leftover_claim(int descriptor, bool named)
{
    struct stat status;
    (void)TEMP_FAILURE_RETRY(flock(descriptor, LOCK_EX));
    return !named || fstat(descriptor, &status) != 0 || status.st_nlink > 0;
}

static void remove_if_unclaimed(const char *path)
{
    struct stat status;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
    if (descriptor < 0)
        return;
    if (fstat(descriptor, &status) == 0 && status.st_uid == geteuid() &&
        flock(descriptor, LOCK_SH | LOCK_NB) == 0 && unlink(path) != 0)
        folder_remove(path);
    close(descriptor);
}

void leftovers_sweep(const char *folder, const char *pattern)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (struct dirent *entry; (entry = readdir(listing));) {
        if (fnmatch(pattern, entry->d_name, 0) != 0)
            continue;
        char *path = string_format("%s/%s", folder, entry->d_name);
        remove_if_unclaimed(path);
        free(path);
    }
    closedir(listing);
}
