#include "commands/commands.h"

#include "base/memory.h"
#include "commands/emitted.h"
#include "commands/helper.h"
#include "commands/run.h"
#include "commands/search.h"
#include "emit/emit.h"
#include "plan/create.h"
#include "report/export.h"
#include "report/report.h"
#include "verify/verify.h"

#include <stdio.h>
#include <stdlib.h>

static Plan *plan_from(Options *options, Error *error)
{
    return options_settle_problem(options, error) ? plan_create(&options->problem, error) : NULL;
}

static bool command_plan(Options *options, Error *error)
{
    Plan *plan = plan_from(options, error);
    bool ok = plan && plan_verify_overrides(plan, error) &&
              (!options->export || plan_export(plan, options->export, error)) &&
              (!options->svg || report_picture(plan, options->svg, error));
    if (ok && options->json)
        report_json(plan, NULL);
    else if (ok)
        report_plan(plan);
    plan_free(plan);
    return ok;
}

/* An order has no panels, so it is compared in the paper's model unless the user asks otherwise. */
static bool verify_order(Options *options, Error *error)
{
    if (problem_has_overrides(&options->problem) || options->problem.any_m)
        return fail(
            error, STATUS_USAGE,
            "--order is a whole schedule, so it takes no --k, --c, --block, --blocks or -m any");
    if (options->emitted)
        return fail(
            error, STATUS_USAGE,
            "--emitted checks a kernel's transfers against its plan, and --order has neither");
    options->problem.panel = max(options->problem.panel, 1);
    Plan *plan = plan_from(options, error);
    Traffic traffic;
    bool ok = plan && order_study(options->order, &plan->problem, &traffic, error);
    if (ok)
        report_order(plan, &traffic);
    plan_free(plan);
    return ok;
}

static bool command_verify(Options *options, Error *error)
{
    if (options->order)
        return verify_order(options, error);
    Plan *plan = plan_from(options, error);
    report_fallback(plan);
    bool ok = plan && plan_verify(plan, error);
    if (ok)
        printf("legal: the %s plan runs every statement instance once, respects every dependence,\n"
               "and holds at most %" PRId64 " of S = %" PRId64 " words%s\n",
               plan->schedule, plan->cost.peak, plan->problem.budget,
               plan->distribution ? " on each rank" : "");
    ok = ok && (!options->emitted || command_verify_emitted(plan, error));
    plan_free(plan);
    return ok;
}

/* The budget and one target still apply, since they give the order's parameter S its value. */
static bool check_order_stands_alone(const Options *options, Error *error)
{
    static const char *const planning[] = {"--schedule", "--panel",   "--k",
                                           "--c",        "--block",   "--blocks",
                                           "--profile",  "--compact", "--batch"};
    const char *other = options->problem.any_m         ? "-m any"
                        : options->problem.threads > 1 ? "--threads"
                        : options->targets.count > 1   ? "list for --target"
                                                       : NULL;
    for (size_t i = 0; i < COUNT_OF(planning); i++)
        other = options_give(options, planning[i]) ? planning[i] : other;
    return !other || fail(error, STATUS_USAGE,
                          "--order becomes plain loops of fixed sizes, so it takes no %s", other);
}

static bool emit_order(Options *options, Error *error)
{
    Sources sources = {0};
    bool ok = check_order_stands_alone(options, error) && options_settle_problem(options, error) &&
              emit_ordered(&options->problem, options->order, options->name, options->standalone,
                           &sources, error) &&
              sources_write(&sources, options->output, error);
    sources_free(&sources);
    return ok;
}

static bool command_emit(Options *options, Error *error)
{
    if (!options->name || !options->output)
        return fail(error, STATUS_USAGE, "emit needs %s", options->name ? "-o DIR" : "--name NAME");
    if (options->order)
        return emit_order(options, error);
    Plan *plan[MOST_TARGETS] = {0};
    size_t count = options->targets.count;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        Options own = options_for_target(options, options->targets.target[i]);
        ok = (plan[i] = plan_from(&own, error)) != NULL;
    }
    report_fallback(plan[0]);
    Sources sources = {0};
    ok = ok &&
         emit_sources((const Plan *const *)plan, count, options->name,
                      options->standalone || options->problem.ranks, &sources, error) &&
         sources_write(&sources, options->output, error);
    sources_free(&sources);
    for (size_t i = 0; i < count; i++)
        plan_free(plan[i]);
    return ok;
}

static bool command_sweep(Options *options, Error *error)
{
    const SweepRange *sizes = &options->n_range, *budgets = &options->budget_range;
    if (sizes->count > 1 && budgets->count > 1)
        return fail(error, STATUS_USAGE, "only one of -n and -S can be a range");
    options->problem.n = sizes->count ? sizes->value[0] : -1;
    options->problem.budget = budgets->count ? budgets->value[0] : -1;
    if (!options_settle_problem(options, error))
        return false;
    const SweepRange *range = budgets->count > 1 ? budgets : sizes;
    return report_sweep(&(Sweep){options->problem, range == budgets, range->value, range->count},
                        options->svg, error);
}

static bool command_tune(Options *options, Error *error)
{
    const Target *target = options->problem.target;
    char *output = string_copy(options->output ? options->output : "trigen-profile.json"),
         *name = string_copy(target->name);
    bool ok = target_check_runs_here(target, error) &&
              helper_run("tune", (char *[]){NULL, name, output, NULL}, error);
    free(output);
    free(name);
    return ok;
}

/* The command's name, which precedes its words, gives way to the helper's path. */
static bool command_rewrite(Options *options, Error *error)
{
    return helper_run("rewrite", options->words - 1, error);
}

const Command commands[] = {
    {"plan", FOR_PLAN, "choose a schedule, and count the words that it moves",
     "KERNEL -n N [-m M] [options]", "syrk -n 16384 -m 4096 --memory 8MiB", command_plan},
    {"verify", FOR_VERIFY, "prove that schedule legal, or give a counterexample",
     "KERNEL -n N [-m M] [options]", "cholesky -n 10000 -S 55 --schedule lbc", command_verify},
    {"emit", FOR_EMIT, "prove it, and write it as C",
     "KERNEL -n N [-m M] --name NAME -o DIR [options]",
     "syrk -n 96 -m 4096 --memory 32KiB --name gram -o gen --standalone", command_emit},
    {"sweep", FOR_SWEEP, "count every schedule over a range of N or S, as CSV",
     "KERNEL -n RANGE [-m M] [-S RANGE] [options]",
     "syrk -n 2000:200000 -m 1000 --memory 8MiB --svg sweep.svg", command_sweep},
    {"search", FOR_SEARCH, "look for a design that loads fewer words, and write it",
     "KERNEL -n N --memory SIZE -o FILE [options]", "syrk -n 3000 --memory 8MiB -o found.blocks",
     command_search},
    {"run", FOR_RUN, "compile that C and run it on files", "KERNEL INPUT... -o OUTPUT [options]",
     "cholesky K.npy -o L.npy --memory 64MiB", command_run},
    {"rewrite", FOR_REWRITE, "replace the loops of a C or C++ file with kernels",
     "(IN.c -o OUT.c | --list FILE...) [options] [-- compiler flags]",
     "syrk.c -o fast.c --param n=1200 -- -Iinclude", command_rewrite},
    {"tune", FOR_TUNE, "time kernels on this processor, and write a profile", "[options]",
     "-o machine.json", command_tune},
    {0},
};
