/* Preloaded into trigen, this spoils its calls on files, as the environment says:
 *
 *     SABOTAGE=fail|kill|term   what befalls call number SABOTAGE_AT, which also prints "struck"
 *     SABOTAGE=spoil            that write succeeds, but with one bit of its first double changed
 *     SABOTAGE=stutter          every other transfer is interrupted, and the rest move a few bytes
 *     SABOTAGE_RANK, _CALL      only that MPI rank is touched, and only calls of that name count
 *     SABOTAGE_NAMED=1          no file can be made without a name
 *     SABOTAGE_TRACE=1          each call prints its name
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

static atomic_long calls;

/* The compiler that trigen starts is left in peace. */
__attribute__((constructor)) static void stay_here(void)
{
    unsetenv("LD_PRELOAD");
}

static bool mode_is(const char *name)
{
    const char *mode = getenv("SABOTAGE");
    return mode && strcmp(mode, name) == 0;
}

static bool struck(const char *call, int cause)
{
    const char *at = getenv("SABOTAGE_AT");
    if (getenv("SABOTAGE_TRACE"))
        fprintf(stderr, "call %s\n", call);
    const char *only = getenv("SABOTAGE_CALL"), *rank = getenv("SABOTAGE_RANK"),
               *own = getenv("OMPI_COMM_WORLD_RANK");
    if ((only && strcmp(only, call) != 0) || (rank && (!own || strcmp(rank, own) != 0)))
        return false;
    if (!at || ++calls != strtol(at, NULL, 10))
        return false;
    fputs("struck\n", stderr);
    if (!mode_is("fail") && !mode_is("spoil"))
        raise(mode_is("kill") ? SIGKILL : SIGTERM);
    errno = cause;
    return true;
}

/* The bit is worth about a thousandth of the word. */
static ssize_t write_spoilt(int descriptor, const void *data, size_t bytes, off_t offset)
{
    unsigned long word = 0;
    bytes = bytes < sizeof word ? bytes : sizeof word;
    memcpy(&word, data, bytes);
    word ^= 1UL << 42;
    return syscall(SYS_pwrite64, descriptor, &word, bytes, offset);
}

static ssize_t transfer(long call, int descriptor, const void *data, size_t bytes, off_t offset)
{
    static _Thread_local bool interrupted;
    if (call == SYS_pread64 ? struck("pread", EIO) : struck("pwrite", ENOSPC))
        return mode_is("spoil") ? write_spoilt(descriptor, data, bytes, offset) : -1;
    if (mode_is("stutter")) {
        interrupted = !interrupted;
        errno = EINTR;
        if (interrupted)
            return -1;
        bytes = bytes < 7 ? bytes : 7;
    }
    return syscall(call, descriptor, data, bytes, offset);
}

ssize_t pread(int descriptor, void *data, size_t bytes, off_t offset)
{
    return transfer(SYS_pread64, descriptor, data, bytes, offset);
}

ssize_t pwrite(int descriptor, const void *data, size_t bytes, off_t offset)
{
    return transfer(SYS_pwrite64, descriptor, data, bytes, offset);
}

ssize_t preadv(int descriptor, const struct iovec *pieces, int count, off_t offset)
{
    return struck("pread", EIO) ? -1 : syscall(SYS_preadv, descriptor, pieces, count, offset, 0L);
}

ssize_t pwritev(int descriptor, const struct iovec *pieces, int count, off_t offset)
{
    if (!struck("pwrite", ENOSPC))
        return syscall(SYS_pwritev, descriptor, pieces, count, offset, 0L);
    return mode_is("spoil") ? write_spoilt(descriptor, pieces->iov_base, pieces->iov_len, offset)
                            : -1;
}

int ftruncate(int descriptor, off_t size)
{
    return struck("ftruncate", ENOSPC) ? -1 : (int)syscall(SYS_ftruncate, descriptor, size);
}

int fsync(int descriptor)
{
    return struck("fsync", EIO) ? -1 : (int)syscall(SYS_fsync, descriptor);
}

/* Only a large result is synced on the way, and then by another thread. */
int fdatasync(int descriptor)
{
    errno = EIO;
    return getenv("SABOTAGE_EARLY_SYNC") ? -1 : (int)syscall(SYS_fdatasync, descriptor);
}

int linkat(int from_folder, const char *from, int to_folder, const char *to, int flags)
{
    return struck("link", ENOSPC)
               ? -1
               : (int)syscall(SYS_linkat, from_folder, from, to_folder, to, flags);
}

int rename(const char *from, const char *to)
{
    return struck("rename", ENOSPC) ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int open(const char *path, int flags, ...)
{
    bool unnamed = (flags & O_TMPFILE) == O_TMPFILE;
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = unnamed || (flags & O_CREAT) ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    errno = EOPNOTSUPP;
    if ((unnamed && getenv("SABOTAGE_NAMED")) || ((flags & O_CREAT) && struck("create", ENOSPC)))
        return -1;
    return openat(AT_FDCWD, path, flags, mode);
}
