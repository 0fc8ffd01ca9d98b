/* Preloaded into trigen, this makes the local disk act like other mounts, as the environment says:
 *
 *     MOUNT_NOEXEC=PREFIX   no library can be loaded from a path that starts so
 *     MOUNT_NFS=1           flock takes an fcntl lock on the whole file, as flock(2) says of NFS
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The compiler's own libraries are on other mounts. */
__attribute__((constructor)) static void spare_children(void)
{
    unsetenv("LD_PRELOAD");
}

/* A file that is no library gives dlerror something to say. */
void *dlopen(const char *path, int flags)
{
    void *(*real)(const char *, int) = (void *(*)(const char *, int))dlsym(RTLD_NEXT, "dlopen");
    const char *prefix = getenv("MOUNT_NOEXEC");
    return real(path && prefix && strncmp(path, prefix, strlen(prefix)) == 0 ? "/dev/null" : path,
                flags);
}

int flock(int descriptor, int operation)
{
    if (!getenv("MOUNT_NFS"))
        return (int)syscall(SYS_flock, descriptor, operation);
    struct flock whole = {.l_type = operation & LOCK_EX   ? F_WRLCK
                                    : operation & LOCK_SH ? F_RDLCK
                                                          : F_UNLCK};
    return fcntl(descriptor, operation & LOCK_NB ? F_OFD_SETLK : F_OFD_SETLKW, &whole);
}
