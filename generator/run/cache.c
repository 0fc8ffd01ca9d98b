#include "run/cache.h"

#include "base/files.h"
#include "run/compiler.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

__extension__ typedef unsigned __int128 Hash;

/* FNV-1a with 128 bits. The terminator counts, so that strings cannot run together. */
static Hash hash_string(Hash hash, const char *string)
{
    const Hash prime = (Hash)1 << 88 | 0x13B;
    do
        hash = (hash ^ (unsigned char)*string) * prime;
    while (*string++);
    return hash;
}

/* The sources name the instructions that they use, so of the CPU only its family is left. */
static char *entry_path(const char *cache, const Sources *sources, const char *compiler)
{
    struct utsname system = {0};
    uname(&system);
    Hash hash = (Hash)0x6C62272E07BB0142 << 64 | 0x62B821756295C58D;
    hash = hash_string(hash_string(hash, compiler), system.machine);
    for (size_t i = 0; i < sources->count; i++)
        hash = hash_string(hash, sources->source[i].contents);
    return string_format("%s/%016" PRIx64 "%016" PRIx64 ".so", cache, (uint64_t)(hash >> 64),
                         (uint64_t)hash);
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

/* Builds in a fresh folder under `parent`. A rename makes it `entry`, if that is not null, so
 * that no other run sees half a file. */
static void *build_and_load(const Sources *sources, const char *parent, const char *entry,
                            Error *error)
{
    char *folder = string_format("%s/trigen-build-XXXXXX", parent);
    bool made = mkdtemp(folder) || fail_errno(error, "create a folder in", parent);
    char *library = string_format("%s/kernel.so", folder);
    void *handle = NULL;
    if (made && compiler_build(sources, folder, library, error)) {
        handle = dlopen(library, RTLD_NOW);
        if (!handle)
            error_set(error, STATUS_SYSTEM, "cannot load the compiled kernel: %s", dlerror());
        else if (entry)
            (void)rename(library, entry);
    }
    if (made)
        folder_remove(folder);
    if (!handle)
        error->status = STATUS_SYSTEM;
    free(library);
    free(folder);
    return handle;
}

static void *load_from(const char *cache, const Sources *sources, Error *error)
{
    Text compiler = {0};
    void *handle = NULL;
    if (compiler_identify(&compiler, error)) {
        char *entry = entry_path(cache, sources, text_string(&compiler));
        handle = dlopen(entry, RTLD_NOW);
        handle = handle ? handle : build_and_load(sources, cache, entry, error);
        free(entry);
    }
    text_free(&compiler);
    return handle;
}

void *cache_load(const Sources *sources, Error *error)
{
    char *cache = private_cache();
    const char *temporary = absolute_path_in("TMPDIR");
    void *handle = cache ? load_from(cache, sources, error)
                         : build_and_load(sources, temporary ? temporary : "/tmp", NULL, error);
    free(cache);
    return handle;
}
