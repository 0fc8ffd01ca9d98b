#include "run/leftovers.h"

#include "base/files.h"
#include "base/memory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define LOCK_SUFFIX ".lock"

/* The process ID and the time stand in where the system gives no random bytes. */
static uint64_t random_bits(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    uint64_t bits = (uint64_t)getpid() << 32 | (uint64_t)now.tv_nsec;
    (void)!getentropy(&bits, sizeof bits);
    return bits;
}

char *leftover_name(const char *folder, const char *pattern)
{
    char *path = string_format("%s/%s", folder, pattern);
    uint64_t bits = random_bits();
    for (char *at = path + strlen(folder); (at = strchr(at, '?')); bits /= 16)
        *at = "0123456789abcdef"[bits % 16];
    return path;
}

/* Where a file system has no locks, neither this nor a sweep gets one. */
void leftover_claim(int descriptor)
{
    while (flock(descriptor, LOCK_EX) != 0 && errno == EINTR)
        continue;
}

/* A sweep may remove the file before it is claimed, and then it is made again. */
int leftover_create(const char *path, mode_t mode)
{
    for (;;) {
        struct stat status;
        int descriptor = open(path, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode);
        if (descriptor < 0)
            return -1;
        leftover_claim(descriptor);
        if (lstat(path, &status) == 0 || errno != ENOENT)
            return descriptor;
        close(descriptor);
    }
}

bool lock_file_create(const char *path, LockFile *lock)
{
    char *name = string_format("%s" LOCK_SUFFIX, path);
    int descriptor = leftover_create(name, 0600), cause = errno;
    *lock = (LockFile){descriptor < 0 ? NULL : name, descriptor};
    if (descriptor < 0)
        free(name);
    errno = cause;
    return descriptor >= 0;
}

void lock_file_remove(LockFile *lock)
{
    if (!lock->path)
        return;
    unlink(lock->path);
    close(lock->descriptor);
    free(lock->path);
    *lock = (LockFile){0};
}

/* A function that runs at exit takes no argument. */
static LockFile *kept;
static size_t kept_count;

static void remove_kept(void)
{
    for (size_t i = 0; i < kept_count; i++)
        lock_file_remove(&kept[i]);
    free(kept);
}

void lock_file_keep_until_exit(LockFile lock)
{
    if (!lock.path)
        return;
    if (kept_count == 0)
        atexit(remove_kept);
    APPEND(kept, kept_count, lock);
}

static bool is_own(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0 && status.st_uid == geteuid();
}

static void remove_own(const char *path)
{
    if (is_own(path) && unlink(path) != 0)
        folder_remove(path);
}

/* `lock` is what an owner of `path` would have locked: its lock file, or itself. */
static void remove_if_unclaimed(const char *path, const char *lock)
{
    int descriptor = is_own(lock) ? open(lock, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK) : -1;
    if (descriptor < 0)
        return;
    if (flock(descriptor, LOCK_SH | LOCK_NB) == 0) {
        remove_own(path);
        if (lock != path)
            unlink(lock);
    }
    close(descriptor);
}

/* A lock file is made before what it claims and removed after it, so it may be found alone. */
static void sweep_entry(const char *folder, const char *entry, const char *pattern)
{
    size_t length = strlen(entry), suffix = strlen(LOCK_SUFFIX);
    if (length > suffix && strcmp(entry + length - suffix, LOCK_SUFFIX) == 0)
        length -= suffix;
    char *path = string_format("%s/%.*s", folder, (int)length, entry);
    if (fnmatch(pattern, path + strlen(folder) + 1, 0) == 0) {
        char *lock = string_format("%s" LOCK_SUFFIX, path);
        remove_if_unclaimed(path, access(lock, F_OK) != 0 && errno == ENOENT ? path : lock);
        free(lock);
    }
    free(path);
}

void leftovers_sweep(const char *folder, const char *pattern)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (struct dirent *entry; (entry = readdir(listing));)
        sweep_entry(folder, entry->d_name, pattern);
    closedir(listing);
}
