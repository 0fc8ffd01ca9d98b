#include "run/cache.h"

#include "base/files.h"
#include "run/compiler.h"
#include "run/leftovers.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

__extension__ typedef unsigned __int128 Hash;

enum { LARGEST_ENTRY = 8 << 20 };

static const char folder_pattern[] = ".trigen-build-??????";

/* FNV-1a with 128 bits. */
static Hash hash_bytes(Hash hash, const char *bytes, size_t count)
{
    const Hash prime = (Hash)1 << 88 | 0x13B;
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * prime;
    return hash;
}

/* The terminator counts, so that strings cannot run together. */
static Hash hash_string(Hash hash, const char *string)
{
    return hash_bytes(hash, string, strlen(string) + 1);
}

/* The sources name the instructions that they use, so of the CPU only its family is left. */
static Hash entry_key(const Sources *sources, const char *compiler)
{
    struct utsname system = {0};
    uname(&system);
    Hash hash = (Hash)0x6C62272E07BB0142 << 64 | 0x62B821756295C58D;
    hash = hash_string(hash_string(hash, compiler), system.machine);
    for (size_t i = 0; i < sources->count; i++)
        hash = hash_string(hash, sources->source[i].contents);
    return hash;
}

/* An entry ends with a hash of its key and its bytes. Loading a damaged one could do anything. */
static bool is_sound(const char *path, Hash key)
{
    Text text = {0};
    bool sound = file_read(path, LARGEST_ENTRY, &text, &(Error){0}) && text.length > sizeof key;
    if (sound) {
        Hash seal = hash_bytes(key, text.data, text.length - sizeof seal);
        sound = memcmp(&seal, text.data + text.length - sizeof seal, sizeof seal) == 0;
    }
    text_free(&text);
    return sound;
}

static bool add_seal(const char *path, Hash key)
{
    Text text = {0};
    int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    bool ok = descriptor >= 0 && file_read(path, LARGEST_ENTRY, &text, &(Error){0});
    Hash seal = hash_bytes(key, text.data, text.length);
    ok = ok && descriptor_write(descriptor, &seal, sizeof seal, (int64_t)text.length);
    if (descriptor >= 0)
        close(descriptor);
    text_free(&text);
    return ok;
}

static const char *absolute_path_in(const char *variable)
{
    const char *value = getenv(variable);
    return value && *value == '/' ? value : NULL;
}

/* Null unless there is a folder that we, and no one else, can write to: its files become code. */
static char *private_cache(void)
{
    const char *base = absolute_path_in("XDG_CACHE_HOME"), *home = absolute_path_in("HOME");
    if (!base && !home)
        return NULL;
    char *path = base ? string_format("%s/trigen", base) : string_format("%s/.cache/trigen", home);
    struct stat status;
    if (folder_create(path, 0700, &(Error){0}) && stat(path, &status) == 0 &&
        S_ISDIR(status.st_mode) && status.st_uid == geteuid() && !(status.st_mode & 022) &&
        access(path, W_OK) == 0)
        return path;
    free(path);
    return NULL;
}

/* Makes a fresh folder under `parent`, whose path the caller frees; or gives null, with errno set.
 * On NFS other machines do not see a lock on a folder, so it has a lock file. */
static char *make_folder(const char *parent, LockFile *lock)
{
    for (;;) {
        char *folder = leftover_name(parent, folder_pattern);
        if (lock_file_create(folder, lock) && mkdir(folder, 0700) == 0)
            return folder;
        int cause = errno;
        lock_file_remove(lock);
        free(folder);
        errno = cause;
        if (cause != EEXIST)
            return NULL;
    }
}

static void *load(const char *path, Text *image, Error *error)
{
    if (image) {
        text_free(image);
        if (!file_read(path, LARGEST_ENTRY, image, error))
            return NULL;
    }
    void *handle = dlopen(path, RTLD_NOW);
    if (!handle)
        error_set(error, STATUS_SYSTEM, "cannot load the compiled kernel: %s", dlerror());
    return handle;
}

/* Builds in a fresh folder under `parent`. A rename makes it `entry`, if that is not null, so
 * that no other run sees half a file. */
static void *build_and_load(const Sources *sources, const char *parent, const char *entry, Hash key,
                            Text *image, Error *error)
{
    LockFile lock = {0};
    char *folder = make_folder(parent, &lock);
    bool made = folder || fail_errno(error, "create a folder in", parent);
    char *library = string_format("%s/kernel.so", made ? folder : parent);
    void *handle = NULL;
    if (made && compiler_build(sources, folder, library, error)) {
        bool sealed = entry && add_seal(library, key);
        handle = load(library, image, error);
        if (handle && sealed)
            (void)rename(library, entry);
    }
    if (made)
        folder_remove(folder);
    lock_file_remove(&lock);
    if (!handle)
        error->status = STATUS_SYSTEM;
    free(library);
    free(folder);
    return handle;
}

static void *load_from(const char *cache, const Sources *sources, Text *image, Error *error)
{
    Text compiler = {0};
    void *handle = NULL;
    if (compiler_identify(&compiler, error)) {
        Hash key = entry_key(sources, text_string(&compiler));
        char *entry = string_format("%s/%016" PRIx64 "%016" PRIx64 ".so", cache,
                                    (uint64_t)(key >> 64), (uint64_t)key);
        handle = is_sound(entry, key) ? load(entry, image, &(Error){0}) : NULL;
        handle = handle ? handle : build_and_load(sources, cache, entry, key, image, error);
        free(entry);
    }
    text_free(&compiler);
    return handle;
}

void *cache_load(const Sources *sources, Text *image, Error *error)
{
    char *cache = private_cache();
    const char *temporary = absolute_path_in("TMPDIR");
    const char *parent = cache ? cache : temporary ? temporary : "/tmp";
    leftovers_sweep(parent, folder_pattern);
    void *handle = cache ? load_from(cache, sources, image, error)
                         : build_and_load(sources, parent, NULL, 0, image, error);
    free(cache);
    return handle;
}
