#include "base/files.h"

#include "base/memory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* Like fopen with "w" or "r", but programs that we start do not inherit the file. */
static FILE *file_open(const char *path, bool writing)
{
    int flags = writing ? O_WRONLY | O_CREAT | O_TRUNC : O_RDONLY;
    int descriptor = open(path, flags | O_CLOEXEC, 0666);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, writing ? "w" : "r");
    if (descriptor >= 0 && !file)
        die("out of memory");
    return file;
}

bool file_read(const char *path, size_t limit, Text *text, Error *error)
{
    FILE *file = file_open(path, false);
    if (!file)
        return fail_errno(error, "read", path);
    char buffer[4096];
    size_t total = 0;
    for (size_t got; total <= limit && (got = fread(buffer, 1, sizeof buffer, file)) > 0;) {
        text_add_bytes(text, buffer, got);
        total += got;
    }
    bool ok = !ferror(file) || fail_errno(error, "read", path);
    fclose(file);
    if (ok && total > limit)
        return fail(error, STATUS_USAGE, "%s is larger than the limit of %zu bytes", path, limit);
    return ok;
}

bool file_write(const char *path, const char *contents, Error *error)
{
    FILE *file = file_open(path, true);
    if (!file)
        return fail_errno(error, "write", path);
    bool written = fputs(contents, file) >= 0;
    return (fclose(file) == 0 && written) || fail_errno(error, "write", path);
}

/* Adds what a call moved to `done`. False if trying again is of no use. */
static bool note_moved(ssize_t moved, size_t *done)
{
    if (moved == 0)
        errno = EIO;
    *done += moved > 0 ? (size_t)moved : 0;
    return moved > 0 || errno == EINTR;
}

bool descriptor_read(int descriptor, void *data, size_t bytes, int64_t offset)
{
    for (size_t done = 0; done < bytes;)
        if (!note_moved(pread(descriptor, (char *)data + done, bytes - done, offset + (off_t)done),
                        &done))
            return false;
    return true;
}

bool descriptor_write(int descriptor, const void *data, size_t bytes, int64_t offset)
{
    for (size_t done = 0; done < bytes;)
        if (!note_moved(
                pwrite(descriptor, (const char *)data + done, bytes - done, offset + (off_t)done),
                &done))
            return false;
    return true;
}

bool path_ends_with(const char *path, size_t length, const char *ending)
{
    const size_t size = strlen(ending);
    return length >= size && strncasecmp(path + length - size, ending, size) == 0;
}

size_t path_without_gzip(const char *path)
{
    const size_t length = strlen(path);
    return path_ends_with(path, length, ".gz") ? length - strlen(".gz") : length;
}

bool folder_create(const char *path, mode_t mode, Error *error)
{
    char *prefix = string_format("%s/", path);
    bool ok = true;
    for (char *slash = strchr(prefix + 1, '/'); ok && slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        ok = mkdir(prefix, mode) == 0 || errno == EEXIST || fail_errno(error, "create", prefix);
        *slash = '/';
    }
    free(prefix);
    return ok;
}

bool descriptor_sync(int descriptor)
{
    while (fsync(descriptor) != 0)
        if (errno != EINTR)
            return errno == EINVAL;
    return true;
}

bool folder_sync(const char *path)
{
    const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const bool ok = folder < 0 || descriptor_sync(folder);
    if (folder >= 0)
        close(folder);
    return ok;
}

void folder_remove(const char *path)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (struct dirent *entry; (entry = readdir(folder));)
        unlinkat(dirfd(folder), entry->d_name, 0);
    closedir(folder);
    rmdir(path);
}
