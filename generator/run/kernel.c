#include "run/kernel.h"

#include "run/cache.h"

static bool find_entry(Compiled *compiled)
{
    compiled->entry.address = library_find(&compiled->library, "kernel_io");
    if (!compiled->entry.address)
        die("internal error: the compiled kernel has no entry point");
    return true;
}

bool compiled_load(const Plan *plan, Compiled *compiled, Error *error)
{
    Sources sources;
    *compiled = (Compiled){0};
    bool ok =
        emit_for_run(plan, &sources, error) && cache_load(&sources, &compiled->library, error);
    sources_free(&sources);
    return ok && find_entry(compiled);
}

bool compiled_adopt(Compiled *compiled, Error *error)
{
    return library_load_image(&compiled->library, error) && find_entry(compiled);
}

void compiled_free(Compiled *compiled)
{
    library_free(&compiled->library);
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
