#include "run/kernel.h"

#include "base/files.h"
#include "run/cache.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static void find_entry(Compiled *compiled)
{
    compiled->entry.address = dlsym(compiled->library, "kernel_io");
    if (!compiled->entry.address)
        die("internal error: the compiled kernel has no entry point");
}

bool compiled_load(const Plan *plan, Compiled *compiled, Error *error)
{
    Sources sources;
    *compiled = (Compiled){0};
    if (emit_for_run(plan, &sources, error))
        compiled->library = cache_load(&sources, plan->sharing ? &compiled->image : NULL, error);
    sources_free(&sources);
    if (compiled->library)
        find_entry(compiled);
    return compiled->library != NULL;
}

bool compiled_adopt(Compiled *compiled, Error *error)
{
    int descriptor = memfd_create("trigen-kernel", MFD_CLOEXEC);
    char *path = string_format("/proc/self/fd/%d", descriptor);
    if (descriptor < 0 ||
        !descriptor_write(descriptor, compiled->image.data, compiled->image.length, 0))
        error_set_errno(error, "hold", "the compiled kernel");
    else if ((compiled->library = dlopen(path, RTLD_NOW)))
        find_entry(compiled);
    else
        error_set(error, STATUS_SYSTEM, "cannot load the compiled kernel: %s", dlerror());
    if (descriptor >= 0)
        close(descriptor);
    free(path);
    return compiled->library != NULL;
}

void compiled_free(Compiled *compiled)
{
    if (compiled->library)
        dlclose(compiled->library);
    compiled->library = NULL;
    text_free(&compiled->image);
}

static int call_linked(const Compiled *compiled, const Problem *problem, const tg_store *input,
                       const tg_store *result, tg_call *call)
{
    tg_link *link = compiled->link;
    if (problem->kernel != KERNEL_SYRK)
        return compiled->entry.linked_on_two(link, input, result, call);
    if (problem->type == TYPE_F32)
        return compiled->entry.linked_f32(link, (float)problem->alpha, input, (float)problem->beta,
                                          result, call);
    return compiled->entry.linked_f64(link, problem->alpha, input, problem->beta, result, call);
}

int compiled_call(const Compiled *compiled, const Problem *problem, const tg_store *input,
                  const tg_store *result, tg_call *call)
{
    if (problem->ranks)
        return call_linked(compiled, problem, input, result, call);
    if (problem->kernel != KERNEL_SYRK)
        return compiled->entry.on_two_stores(input, result, call);
    if (problem->type == TYPE_F32)
        return compiled->entry.syrk_f32((float)problem->alpha, input, (float)problem->beta, result,
                                        call);
    return compiled->entry.syrk_f64(problem->alpha, input, problem->beta, result, call);
}
