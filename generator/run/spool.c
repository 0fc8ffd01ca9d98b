#include "run/spool.h"

#include "base/files.h"
#include "formats/gzip.h"
#include "run/output.h"

#include <fcntl.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

typedef struct {
    const char *path, *folder;
    FileAccess *access;
    int descriptor;
    int64_t size, limit;
} Spool;

/* The other half is for the rest of the job. Some file systems tell no size. */
static int64_t limit_in(const char *folder)
{
    const double most = 0x1p42;
    struct statvfs system;
    const bool is_known = statvfs(folder, &system) == 0 && system.f_blocks > 0;
    return (int64_t)fmin(is_known ? (double)system.f_bavail * (double)system.f_frsize / 2 : most,
                         most);
}

static bool append(void *user, const void *data, size_t bytes, Error *error)
{
    Spool *spool = user;
    if (spool->size + (int64_t)bytes > spool->limit)
        return fail(error, STATUS_SYSTEM,
                    "not enough disk space in %s: %s expands to over %s\n"
                    "it may take half of what is free, up to 4 TiB: free some, or name another "
                    "folder with --scratch",
                    spool->folder, spool->path, quantity((double)spool->limit, "B").text);
    if (!descriptor_write(spool->descriptor, data, bytes, spool->size))
        return fail_errno(error, "write a scratch file in", spool->folder);
    spool->size += (int64_t)bytes;
    access_count(spool->access, true, (int64_t)bytes);
    return true;
}

static bool copy_to_scratch(SpoolPlace place, Matrix *matrix, TextFile *file, Error *error)
{
    Spool spool = {file->path, place.folder, matrix->access,
                   scratch_create(place.folder, place.is_shared ? &matrix->scratch_name : NULL),
                   .limit = limit_in(place.folder)};
    const bool ok = spool.descriptor >= 0
                        ? bytes_expand(file->descriptor, file->path, append, &spool, error)
                        : fail_errno(error, "create a scratch file in", place.folder);
    close(file->descriptor);
    matrix->file.descriptor = file->descriptor = spool.descriptor;
    matrix->access->has_spooled = true;
    file->size = spool.size;
    return ok;
}

static bool find_gzip(const TextFile *file, bool is_raw, bool *found, Error *error)
{
    char start[GZIP_SIGNATURE_BYTES];
    if ((is_raw && !file->path[path_without_gzip(file->path)]) || file->size < GZIP_SIGNATURE_BYTES)
        return true;
    if (!descriptor_read(file->descriptor, start, sizeof start, 0))
        return fail_errno(error, "read", file->path);
    *found = gzip_has_signature(start, sizeof start);
    return true;
}

static bool check_stream(const TextFile *file, const struct stat *status, SpoolPlace place,
                         Error *error)
{
    if (!S_ISFIFO(status->st_mode) && !S_ISSOCK(status->st_mode))
        return fail(error, STATUS_USAGE, "%s is not a regular file, nor a pipe", file->path);
    return !place.is_shared ||
           fail(error, STATUS_USAGE, "%s is a pipe, which ranks cannot read\nsave it as a file",
                file->path);
}

bool spool_open(const char *path, SpoolPlace place, bool is_raw, Matrix *matrix, TextFile *file,
                Error *error)
{
    const bool is_standard = strcmp(path, "-") == 0 && access(path, F_OK) != 0;
    struct stat status;
    file->path = matrix->path = is_standard ? "the standard input" : path;
    file->descriptor = matrix->file.descriptor = is_standard
                                                     ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                     : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (file->descriptor < 0 || fstat(file->descriptor, &status) != 0)
        return fail_errno(error, "read", file->path);
    file->size = status.st_size;
    if (!S_ISREG(status.st_mode))
        return check_stream(file, &status, place, error) &&
               copy_to_scratch(place, matrix, file, error);
    /* The standard input may be a file that is partly read, and that others share. */
    bool is_copied = is_standard;
    return (is_copied || find_gzip(file, is_raw, &is_copied, error)) &&
           (!is_copied || copy_to_scratch(place, matrix, file, error));
}
