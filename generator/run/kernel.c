#include "run/kernel.h"

#include "run/cache.h"

/* ISO C has no cast from an object's address to a function's. */
static LoadedEntry *find_entry(const Library *library, const char *name)
{
    union {
        void *address;
        LoadedEntry *function;
    } entry = {library_find(library, name)};
    return entry.function;
}

static bool find_entries(Compiled *compiled)
{
    compiled->on_stores = find_entry(&compiled->library, ENTRY_ON_STORES);
    compiled->in_memory = find_entry(&compiled->library, ENTRY_IN_MEMORY);
    if (!compiled->on_stores)
        die("internal error: the compiled kernel has no entry point");
    return true;
}

bool compiled_load(const Plan *plan, Optimisation level, Compiled *compiled, Error *error)
{
    *compiled = (Compiled){0};
    return cache_load(plan, level, &compiled->library, error) && find_entries(compiled);
}

bool compiled_adopt(Compiled *compiled, Error *error)
{
    return library_load_image(&compiled->library, error) && find_entries(compiled);
}

void compiled_free(Compiled *compiled)
{
    library_free(&compiled->library);
}
