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
static void add_runtime(Sources *sources, const Problem *problem)
{
    enum { CORE, HOSTED, THREADED };
    static const struct {
        const char *name;
        int level;
    } files[] = {{"tg_store.h", CORE},       {"tg_kernel.h", CORE},  {"tg_store.c", CORE},
                 {"tg_workspace.c", HOSTED}, {"tg_file.h", HOSTED},  {"tg_file.c", HOSTED},
                 {"tg_team.h", THREADED},    {"tg_team.c", THREADED}};
    int level = problem->freestanding ? CORE : problem->threads > 1 ? THREADED : HOSTED;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (files[i].level <= level)
            add_source(sources, string_copy(files[i].name),
                       string_copy(embedded_contents(files[i].name)));
}

static bool add_kernel(Sources *sources, const Plan *plan, const char *name, bool standalone,
                       Error *error)
{
    Bindings bindings = {0};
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
        ok = add_kernel(sources, plan[i], variant, standalone, error);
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
    bool ok = name_check(name, error) &&
              (count == 1 ? add_kernel(sources, *plan, name, standalone, error)
                          : add_variants(sources, plan, count, name, standalone, error));
    if (ok && standalone)
        add_runtime(sources, &plan[0]->problem);
    return ok;
}

void emit_solver(const Plan *plan, Sources *sources)
{
    Bindings bindings = {0};
    *sources = (Sources){0};
    bind_interface(&bindings, &plan, 1, "kernel", true);
    bind_solver(&bindings, plan);
    add_rendered(sources, "kernel", "c", "solve.c.in", &bindings);
    add_runtime(sources, &plan->problem);
    bindings_free(&bindings);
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
