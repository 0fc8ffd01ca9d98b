#include "emit/emit.h"

#include "base/files.h"
#include "base/memory.h"
#include "emit/any_n.h"
#include "emit/bindings.h"
#include "emit/interface.h"
#include "emit/names.h"
#include "emit/order.h"
#include "plan/ranges.h"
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

/* Whom the kernel is for: a user, or a program that loads it. */
typedef enum { ENTRY_FOR_USER, ENTRY_FOR_LOADING } EntryKind;

/* trigen-functions.cmake has the same list. */
static void add_runtime(Sources *sources, const Problem *problem, EntryKind entry)
{
    const struct {
        bool needed;
        const char *name[4];
    } parts[] = {{true, {"tg_store.h", "tg_kernel.h", "tg_store.c"}},
                 {!problem->freestanding, {"tg_workspace.c", "tg_file.h", "tg_file.c"}},
                 {problem->threads > 1, {"tg_team.h", "tg_team.c"}},
                 {problem->ranks > 0 || entry == ENTRY_FOR_LOADING, {"tg_link.h"}},
                 {entry == ENTRY_FOR_LOADING, {"tg_resume.h"}},
                 {problem->ranks > 0,
                  {"tg_pattern.h", "tg_pattern.c", "tg_distribution.h", "tg_distribution.c"}},
                 {problem->ranks > 0 && entry == ENTRY_FOR_USER,
                  {"tg_mpi_link.h", "tg_mpi_link.c", "tg_mpi_file.h", "tg_mpi_file.c"}}};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        for (size_t j = 0; parts[i].needed && j < COUNT_OF(parts[i].name) && parts[i].name[j]; j++)
            add_source(sources, string_copy(parts[i].name[j]),
                       string_copy(embedded_contents(parts[i].name[j])));
}

/* `bind` gives what the template needs besides the interface. `bindings` may have flags already,
 * and is freed. */
static void add_files(Sources *sources, const Plan *plan, const char *name, Bindings bindings,
                      void (*bind)(Bindings *, const Plan *, const char *), const char *template)
{
    bind_interface(&bindings, &plan, 1, name, is_set(&bindings, "standalone"));
    bind(&bindings, plan, name);
    add_rendered(sources, name, "h", "entry/kernel.h.in", &bindings);
    add_rendered(sources, name, "c", template, &bindings);
    bindings_free(&bindings);
}

/* A part that no N needs still has its files, so that a build can know their names. */
static void add_part(Sources *sources, const Plan *whole, const Plan *part, EntryKind entry,
                     char *name)
{
    Plan it = part ? *part : *whole;
    Bindings bindings = {0};
    it.problem.batch = false;
    bind_flag(&bindings, "part", true);
    bind_flag(&bindings, "resumes", entry == ENTRY_FOR_LOADING);
    if (part)
        add_files(sources, &it, name, bindings, bind_plan, "entry/kernel.c.in");
    else
        add_files(sources, &it, name, bindings, bind_unused_part, "entry/unused.c.in");
    free(name);
}

static void add_kernel(Sources *sources, const Plan *plan, const char *name, bool standalone,
                       EntryKind entry)
{
    Bindings bindings = {0};
    bind_flag(&bindings, "standalone", standalone);
    bind_flag(&bindings, "mpi", plan->distribution && entry == ENTRY_FOR_USER);
    bind_flag(&bindings, "loaded", entry == ENTRY_FOR_LOADING);
    bind_flag(&bindings, "resumes", entry == ENTRY_FOR_LOADING && !plan->distribution);
    if (!plan->ranges) {
        add_files(sources, plan, name, bindings, bind_plan, "entry/kernel.c.in");
        return;
    }
    add_files(sources, plan, name, bindings, bind_choice_by_size, "entry/any_n.c.in");
    add_part(sources, plan, plan->ranges->direct, entry, string_format("%s_small", name));
    add_part(sources, plan, plan->ranges->count ? plan : NULL, entry,
             string_format("%s_large", name));
}

static void add_variants(Sources *sources, const Plan *const *plan, size_t count, const char *name,
                         bool standalone)
{
    for (size_t i = 0; i < count; i++) {
        char *variant = variant_name(name, plan[i]);
        add_kernel(sources, plan[i], variant, standalone, ENTRY_FOR_USER);
        free(variant);
    }
    Bindings bindings = {0};
    bind_interface(&bindings, plan, count, name, standalone);
    add_rendered(sources, name, "h", "entry/kernel.h.in", &bindings);
    add_rendered(sources, name, "c", "entry/dispatch.c.in", &bindings);
    bindings_free(&bindings);
}

bool emit_sources(const Plan *const *plan, size_t count, const char *name, bool standalone,
                  Sources *sources, Error *error)
{
    *sources = (Sources){0};
    bool ok = name_check(name, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = plan_verify(plan[i], error);
    if (!ok)
        return false;
    if (count == 1)
        add_kernel(sources, *plan, name, standalone, ENTRY_FOR_USER);
    else
        add_variants(sources, plan, count, name, standalone);
    if (standalone)
        add_runtime(sources, &plan[0]->problem, ENTRY_FOR_USER);
    return true;
}

bool emit_ordered(const Problem *problem, const char *path, const char *name, bool standalone,
                  Sources *sources, Error *error)
{
    *sources = (Sources){0};
    Bindings bindings = {0};
    const bool ok =
        name_check(name, error) && bind_order(&bindings, problem, path, name, standalone, error);
    if (ok) {
        add_rendered(sources, name, "h", "order/kernel.h.in", &bindings);
        add_rendered(sources, name, "c", "order/kernel.c.in", &bindings);
    }
    if (ok && standalone)
        add_runtime(sources, problem, ENTRY_FOR_USER);
    bindings_free(&bindings);
    return ok;
}

Sources emit_for_loading(const Plan *plan)
{
    Sources sources = {0};
    add_kernel(&sources, plan, "kernel", true, ENTRY_FOR_LOADING);
    add_runtime(&sources, &plan->problem, ENTRY_FOR_LOADING);
    return sources;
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
