#include "run/cache.h"

#include "base/files.h"
#include "run/compiler.h"
#include "run/leftovers.h"
#include "verify/verify.h"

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

/* An earlier release knows no lock files, and would sweep away a live name of its pattern. */
static const char folder_pattern[] = ".trigen-build-????????";
static const char earlier_pattern[] = ".trigen-build-??????";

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
static bool is_sound(const Text *image, Hash key)
{
    if (image->length <= sizeof key)
        return false;
    Hash seal = hash_bytes(key, image->data, image->length - sizeof seal);
    return memcmp(&seal, image->data + image->length - sizeof seal, sizeof seal) == 0;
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

/* Returns the cache's folder, or null unless only we can write to it, since its files are run as
 * code. */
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

static bool read_image(const char *path, Library *library, Error *error)
{
    text_free(&library->image);
    return file_read(path, LARGEST_ENTRY, &library->image, error);
}

/* A library that is asked for. */
typedef struct {
    const Plan *plan;
    Sources sources;
    Optimisation level;
    char *entry; /* its path in the cache, or null */
    Hash key;
} Wanted;

/* Compiles and loads the library. The file is then renamed to its entry, so that no other run sees
 * half a file. */
static bool build_in(const char *folder, const Wanted *wanted, Library *library, Error *error)
{
    char *path = string_format("%s/kernel.so", folder);
    bool ok = compiler_build(&wanted->sources, wanted->level, folder, path, error);
    bool sealed = ok && wanted->entry && add_seal(path, wanted->key);
    ok = ok && read_image(path, library, error) && library_load_file(library, path, error);
    if (ok && sealed)
        (void)rename(path, wanted->entry);
    free(path);
    return ok;
}

static bool build_and_load(const Wanted *wanted, const char *parent, Library *library, Error *error)
{
    if (!plan_verify(wanted->plan, error))
        return false;
    LockFile lock = {0};
    char *folder = make_folder(parent, &lock);
    bool ok = folder ? build_in(folder, wanted, library, error)
                     : fail_errno(error, "create a folder in", parent);
    if (folder)
        folder_remove(folder);
    lock_file_remove(&lock);
    free(folder);
    if (!ok)
        error->status = STATUS_SYSTEM;
    return ok;
}

/* An entry was compiled from these very sources, after their proof. So it needs no other. */
static bool load_entry(const Wanted *wanted, Library *library)
{
    Error ignored;
    return wanted->entry && read_image(wanted->entry, library, &ignored) &&
           is_sound(&library->image, wanted->key) &&
           library_load_file(library, wanted->entry, &ignored);
}

static bool name_entry(const char *cache, Wanted *wanted, Error *error)
{
    Text compiler = {0};
    const bool ok = compiler_identify(wanted->level, &compiler, error);
    wanted->key = entry_key(&wanted->sources, text_string(&compiler));
    wanted->entry = string_format("%s/%016" PRIx64 "%016" PRIx64 ".so", cache,
                                  (uint64_t)(wanted->key >> 64), (uint64_t)wanted->key);
    text_free(&compiler);
    return ok;
}

bool cache_load(const Plan *plan, Optimisation level, Library *library, Error *error)
{
    if (!plan_verify_overrides(plan, error))
        return false;
    Wanted wanted = {plan, emit_for_loading(plan), .level = level};
    char *cache = private_cache();
    const char *temporary = absolute_path_in("TMPDIR");
    const char *parent = cache ? cache : temporary ? temporary : "/tmp";
    leftovers_sweep(parent, folder_pattern);
    leftovers_sweep(parent, earlier_pattern);
    const bool ok =
        (!cache || name_entry(cache, &wanted, error)) &&
        (load_entry(&wanted, library) || build_and_load(&wanted, parent, library, error));
    sources_free(&wanted.sources);
    free(wanted.entry);
    free(cache);
    return ok;
}
