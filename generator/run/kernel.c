#include "run/kernel.h"

#include "run/cache.h"

#include <dlfcn.h>

bool compiled_load(const Plan *plan, Compiled *compiled, Error *error)
{
    Sources sources;
    bool ok = true;
    if (plan->problem.kernel == KERNEL_SOLVE)
        emit_solver(plan, &sources);
    else
        ok = emit_sources(&plan, 1, "kernel", true, &sources, error);
    compiled->library = ok ? cache_load(&sources, error) : NULL;
    sources_free(&sources);
    if (!compiled->library)
        return false;
    compiled->entry.address = dlsym(compiled->library, "kernel_io");
    if (!compiled->entry.address)
        die("internal error: the compiled kernel has no entry point");
    return true;
}

void compiled_free(Compiled *compiled)
{
    if (compiled->library)
        dlclose(compiled->library);
    compiled->library = NULL;
}

int compiled_call(const Compiled *compiled, const Problem *problem, const tg_store *input,
                  const tg_store *result, tg_call *call)
{
    if (problem->kernel != KERNEL_SYRK)
        return compiled->entry.on_two_stores(input, result, call);
    if (problem->type == TYPE_F32)
        return compiled->entry.syrk_f32((float)problem->alpha, input, (float)problem->beta, result,
                                        call);
    return compiled->entry.syrk_f64(problem->alpha, input, problem->beta, result, call);
}
