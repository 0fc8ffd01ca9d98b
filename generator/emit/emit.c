#include "emit/emit.h"

#include "base/files.h"
#include "base/memory.h"
#include "emit/bindings.h"
#include "emit/interface.h"
#include "emit/names.h"
#include "verify/verify.h"

#include <stdlib.h>

static void add_source(Sources *sources, char *name, char *contents)
{
    APPEND(sources->source, sources->count, ((Source){name, contents}));
}

static void add_rendered(Sources *sources, const char *name, const char *suffix,
                         const char *template, const Bindings *bindings)
{
    char *code = template_render(embedded_contents(template), bindings);
    add_source(sources, string_format("%s.%s", name, suffix), code_with_name(code, name));
    free(code);
}

/* trigen-functions.cmake has the same list. */
static void add_runtime(Sources *sources, const Problem *problem, bool mpi)
{
    const struct {
        bool needed;
        const char *name[5];
    } parts[] = {
        {true, {"tg_store.h", "tg_kernel.h", "tg_store.c"}},
        {!problem->freestanding, {"tg_workspace.c", "tg_file.h", "tg_file.c"}},
        {problem->threads > 1, {"tg_team.h", "tg_team.c"}},
        {problem->ranks > 0,
         {"tg_link.h", "tg_pattern.h", "tg_pattern.c", "tg_distribution.h", "tg_distribution.c"}},
        {mpi, {"tg_mpi_link.h", "tg_mpi_link.c", "tg_mpi_file.h", "tg_mpi_file.c"}}};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        for (size_t j = 0; parts[i].needed && j < COUNT_OF(parts[i].name) && parts[i].name[j]; j++)
            add_source(sources, string_copy(parts[i].name[j]),
                       string_copy(embedded_contents(parts[i].name[j])));
}

static bool add_kernel(Sources *sources, const Plan *plan, const char *name, bool standalone,
                       bool mpi, Error *error)
{
    Bindings bindings = {0};
    bind_flag(&bindings, "mpi", mpi);
    bind_interface(&bindings, &plan, 1, name, standalone);
    bool ok = plan_verify(plan, error) && bind_plan(&bindings, plan, error);
    if (ok) {
        add_rendered(sources, name, "h", "kernel.h.in", &bindings);
        add_rendered(sources, name, "c", "kernel.c.in", &bindings);
    }
    bindings_free(&bindings);
    return ok;
}

static bool add_variants(Sources *sources, const Plan *const *plan, size_t count, const char *name,
                         bool standalone, Error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        char *variant = variant_name(name, plan[i]);
        ok = add_kernel(sources, plan[i], variant, standalone, false, error);
        free(variant);
    }
    Bindings bindings = {0};
    bind_interface(&bindings, plan, count, name, standalone);
    add_rendered(sources, name, "h", "kernel.h.in", &bindings);
    add_rendered(sources, name, "c", "dispatch.c.in", &bindings);
    bindings_free(&bindings);
    return ok;
}

bool emit_sources(const Plan *const *plan, size_t count, const char *name, bool standalone,
                  Sources *sources, Error *error)
{
    *sources = (Sources){0};
    bool mpi = plan[0]->distribution != NULL;
    bool ok = name_check(name, error) &&
              (count == 1 ? add_kernel(sources, *plan, name, standalone, mpi, error)
                          : add_variants(sources, plan, count, name, standalone, error));
    if (ok && standalone)
        add_runtime(sources, &plan[0]->problem, mpi);
    return ok;
}

static void add_solver(Sources *sources, const Plan *plan)
{
    Bindings bindings = {0};
    bind_interface(&bindings, &plan, 1, "kernel", true);
    bind_solver(&bindings, plan);
    add_rendered(sources, "kernel", "c", "solve.c.in", &bindings);
    bindings_free(&bindings);
}

bool emit_for_run(const Plan *plan, Sources *sources, Error *error)
{
    *sources = (Sources){0};
    if (plan->problem.kernel == KERNEL_SOLVE)
        add_solver(sources, plan);
    else if (!add_kernel(sources, plan, "kernel", true, false, error))
        return false;
    add_runtime(sources, &plan->problem, false);
    return true;
}

bool sources_write(const Sources *sources, const char *folder, Error *error)
{
    bool ok = folder_create(folder, 0777, error);
    for (size_t i = 0; ok && i < sources->count; i++) {
        char *path = string_format("%s/%s", folder, sources->source[i].name);
        ok = file_write(path, sources->source[i].contents, error);
        free(path);
    }
    return ok;
}

void sources_free(Sources *sources)
{
    for (size_t i = 0; i < sources->count; i++) {
        free(sources->source[i].name);
        free(sources->source[i].contents);
    }
    free(sources->source);
    *sources = (Sources){0};
}
