/* `trigen search`: writes the better of what the search finds and what `auto` has. */
#include "commands/search.h"

#include "plan/create.h"
#include "plan/outline.h"
#include "plan/strategy.h"
#include "report/export.h"
#include "search/design_search.h"
#include "verify/verify.h"

#include <stdio.h>

static bool check_request(const Options *options, Error *error)
{
    const Problem *problem = &options->problem;
    if (!problem->kernel->strategies[0]->propose)
        return fail(error, STATUS_USAGE,
                    "%s has no design of its own to search for\n"
                    "its updates, if it has any, are those of syrk",
                    problem->kernel->name);
    if (problem->budget < 0 && options->memory_bytes < 0)
        return fail(error, STATUS_USAGE, "search needs a budget: -S or --memory");
    if (options->seconds <= 0 && options_give(options, "--seconds"))
        return fail(error, STATUS_USAGE, "--seconds must be above zero");
    return options->output || fail(error, STATUS_USAGE, "search needs -o FILE");
}

static void print_loads(const char *name, const Plan *plan)
{
    const Update *top = plan_top_update(plan);
    Text blocks = {0};
    if (top->head > 0)
        update_describe_blocks(top, &blocks);
    printf("%-8s %s words for each column, by %s\n", name, digits(top->cost.streamed).text,
           top->head > 0 ? text_string(&blocks) : "square tiles and whole triangles");
    text_free(&blocks);
}

static bool save_found(const Plan *known, const BlockList *list, const char *path, Error *error)
{
    Problem problem = known->problem;
    problem.overrides.blocks = list;
    Plan *plan = plan_create(&problem, error);
    const bool ok =
        plan && plan_verify(plan, error) && plan_export_as(plan, export_blocks, path, error);
    if (ok)
        print_loads("found", plan);
    plan_free(plan);
    return ok;
}

/* The file is written first, so that a bad path costs no search, and an interrupted one leaves a
 * design. */
static bool search_beyond(const Plan *known, const Options *options, Error *error)
{
    enum { DEFAULT_SECONDS = 20 };
    if (!plan_export_as(known, export_blocks, options->output, error))
        return false;
    print_loads("auto", known);
    fflush(stdout);
    BlockList list;
    bool ok = true;
    if (design_search(known, options->seconds > 0 ? options->seconds : DEFAULT_SECONDS,
                      (uint64_t)options->seed, &list))
        ok = save_found(known, &list, options->output, error);
    else if (design_search_reaches(known))
        printf("found    nothing better, so the file has the design of auto\n");
    else
        printf("found    nothing, since the search takes up to %d blocks; the file has the design "
               "of auto\n",
               MOST_COVERING_BLOCKS);
    block_list_free(&list);
    return ok;
}

/* A design does not depend on M. */
bool command_search(Options *options, Error *error)
{
    options->problem.any_m |= options->problem.m < 0;
    options->problem.m = options->problem.any_m ? 1 : options->problem.m;
    Plan *known = check_request(options, error) && options_settle_problem(options, error)
                      ? plan_create(&options->problem, error)
                      : NULL;
    const bool ok = known && search_beyond(known, options, error);
    plan_free(known);
    return ok;
}
