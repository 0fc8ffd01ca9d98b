#include "run/library.h"

#include "base/files.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static bool open_path(Library *library, const char *path, Error *error)
{
    library->handle = dlopen(path, RTLD_NOW);
    return library->handle ||
           fail(error, STATUS_SYSTEM, "cannot load the compiled kernel: %s", dlerror());
}

/* The descriptor stays open while the library is loaded. Otherwise the next library would get the
 * same path, and dlopen would take it for this one. */
bool library_load_image(Library *library, Error *error)
{
    int descriptor = memfd_create("trigen-kernel", MFD_CLOEXEC);
    if (descriptor < 0)
        return fail_errno(error, "hold", "the compiled kernel");
    char *path = string_format("/proc/self/fd/%d", descriptor);
    library->in_memory =
        (descriptor_write(descriptor, library->image.data, library->image.length, 0) ||
         fail_errno(error, "hold", "the compiled kernel")) &&
        open_path(library, path, error);
    library->descriptor = descriptor;
    if (!library->in_memory)
        close(descriptor);
    free(path);
    return library->in_memory;
}

bool library_load_file(Library *library, const char *path, Error *error)
{
    Error from_file;
    return open_path(library, path, &from_file) || library_load_image(library, &(Error){0}) ||
           fail(error, STATUS_SYSTEM,
                "%s\nif that folder is mounted noexec, set XDG_CACHE_HOME to one that is not",
                from_file.message);
}

void *library_find(const Library *library, const char *symbol)
{
    return dlsym(library->handle, symbol);
}

void library_free(Library *library)
{
    if (library->handle)
        dlclose(library->handle);
    if (library->in_memory)
        close(library->descriptor);
    text_free(&library->image);
    *library = (Library){0};
}
