#include "emit/emit.h"

#include "base/files.h"
#include "base/memory.h"
#include "emit/bindings.h"
#include "emit/names.h"
#include "verify/verify.h"

#include <stdlib.h>

static void add_source(Sources *sources, char *name, char *contents)
{
    APPEND(sources->source, sources->count, ((Source){name, contents}));
}

static void add_rendered(Sources *sources, const char *name, const char *suffix,
                         const Bindings *bindings)
{
    char *template = string_format("kernel.%s.in", suffix);
    char *code = template_render(embedded_contents(template), bindings);
    add_source(sources, string_format("%s.%s", name, suffix), code_with_name(code, name));
    free(code);
    free(template);
}

static void add_runtime(Sources *sources, const Problem *problem)
{
    static const struct {
        const char *name;
        bool for_threads;
    } files[] = {{"tg_store.h", false},     {"tg_kernel.h", false}, {"tg_store.c", false},
                 {"tg_workspace.c", false}, {"tg_file.h", false},   {"tg_file.c", false},
                 {"tg_team.h", true},       {"tg_team.c", true}};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (!files[i].for_threads || problem->threads > 1)
            add_source(sources, string_copy(files[i].name),
                       string_copy(embedded_contents(files[i].name)));
}

bool emit_sources(const Plan *plan, const char *name, bool standalone, Sources *sources,
                  Error *error)
{
    Bindings bindings = {0};
    bool ok = name_check(name, error) && plan_verify(plan, error) &&
              bind_plan(&bindings, plan, name, standalone, error);
    *sources = (Sources){0};
    if (ok) {
        add_rendered(sources, name, "h", &bindings);
        add_rendered(sources, name, "c", &bindings);
        if (standalone)
            add_runtime(sources, &plan->problem);
    }
    bindings_free(&bindings);
    return ok;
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
