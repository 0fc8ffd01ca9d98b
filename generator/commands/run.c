/* `trigen run`: open the files, plan for their shape, and follow the route. */
#include "commands/run.h"

#include "base/memory.h"
#include "commands/inputs.h"
#include "commands/kernel_names.h"
#include "commands/launch.h"
#include "plan/create.h"
#include "report/report.h"
#include "run/host.h"
#include "run/reuse.h"
#include "run/run.h"
#include "run/tiling.h"
#include "verify/verify.h"

#include <stdlib.h>

/* Rounded down to three bits, so that the next run finds the same kernel in the cache. */
static int64_t default_run_bytes(const Options *options)
{
    const RankGroup *group = options->request.group;
    int64_t processes = group ? group->most_on_a_machine : max(options->problem.ranks, 1);
    int64_t bytes = host_available_memory() / 2 / processes, unit = 1;
    while (bytes / unit >= 8)
        unit *= 2;
    return bytes - bytes % unit;
}

static bool dry_run(Run *run, const Options *options, Error *error)
{
    if (!plan_verify_overrides(run->plan, error))
        return false;
    char *steps = route_describe(&run->route);
    if (options->json)
        report_dry_run_json(run->plan, run_space(run));
    else
        report_dry_run(run->plan, steps, run_space(run));
    free(steps);
    fflush(stdout);
    return run_check_space(run, error);
}

static bool perform(Run *run, const Options *options, Error *error)
{
    bool ok = run_perform(run, error);
    if (options->json && (ok || run->outcome.info > 0))
        report_json(run->plan, &run->outcome);
    else if (ok)
        report_run(run->plan, &run->outcome);
    return ok;
}

/* Takes `plan`. What counts on files is the bytes that really move, with those of any scratch copy.
 */
static Plan *weigh_scratch(Plan *plan, const FileAccess *access)
{
    const Update *top = plan_top_update(plan);
    if (!top || top->head == 0 || plan->distribution || !problem_is_unforced(&plan->problem))
        return plan;
    Plan *square = plan_otherwise(plan, "square");
    const bool is_cheaper = square && tiling_outweighs_design(plan, square, access);
    plan_free(is_cheaper ? plan : square);
    return is_cheaper ? square : plan;
}

static bool plan_and_run(Job *job, Kept *kept, Options *options, Error *error)
{
    /* The defaults follow the machine's load, and the plan must be that of the work that was kept.
     */
    const RunState *state = kept->is_found ? &kept->state : NULL;
    if (options->problem.threads < 0)
        options->problem.threads = state                    ? state->threads
                                   : options->problem.ranks ? 1
                                                            : host_usable_cores();
    if (state)
        job->access.planned_rate = state->planned_rate;
    const int64_t bytes =
        state ? state->budget * type_bytes(options->problem.type) : default_run_bytes(options);
    Plan *plan =
        options_settle_budget(options, bytes, error) ? plan_create(&options->problem, error) : NULL;
    if (!plan)
        return false;
    if (job->input[0].matrix.coding != CODING_GENOTYPES)
        plan = weigh_scratch(plan, &job->access);
    report_fallback(plan);
    Plan *shrunk = NULL, *for_any_n = reuse_find(plan, &shrunk);
    Run run;
    bool ok = run_prepare(job, shrunk ? shrunk : plan, kept, &run, error);
    run.for_any_n = for_any_n;
    ok = ok && (options->dry_run ? dry_run : perform)(&run, options, error);
    run_close(&run);
    plan_free(shrunk);
    plan_free(for_any_n);
    plan_free(plan);
    return ok;
}

static bool check_standardising(const Options *options, Error *error)
{
    static const char *const settled[] = {"--alpha", "--beta",    "--center",
                                          "--scale", "--missing", "--weights"};
    const RunRequest *request = &options->request;
    for (size_t i = 0; request->relationships && i < COUNT_OF(settled); i++)
        if (options_give(options, settled[i]))
            return fail(error, STATUS_USAGE,
                        "%s does not apply to %s, which is defined as PLINK's is\nfor another "
                        "matrix, run %s",
                        settled[i], RELATIONSHIPS_WORD, options->problem.kernel->name);
    return !request->scales || request->center ||
           fail(error, STATUS_USAGE,
                "--scale needs to know what to scale: give --center rows or --center columns");
}

static bool complete_request(Options *options, Error *error)
{
    RunRequest *request = &options->request;
    request->output = options->output;
    request->type_given = options_give(options, "--type");
    request->uplo_given = options_give(options, "--uplo");
    if (!check_standardising(options, error) || !inputs_assign(options, error))
        return false;
    if (!request->output)
        return fail(error, STATUS_USAGE, "run needs -o FILE");
    if (request->one_triangle && request->only_diagonal)
        return fail(error, STATUS_USAGE, "--lower and --diagonal contradict each other");
    return !(request->one_triangle && options->problem.upper) ||
           fail(error, STATUS_USAGE, "--lower and --uplo upper contradict each other");
}

bool command_run(Options *options, Error *error)
{
    Problem *problem = &options->problem;
    if (!complete_request(options, error) || !target_check_runs_here(problem->target, error))
        return false;
    const RankGroup *group = options->request.group;
    if (problem->ranks && !group && !options->dry_run)
        return launch_ranks(options, error);
    if (group && group->ranks != problem->ranks)
        return fail(error, STATUS_USAGE,
                    "the launcher started %" PRId64 " ranks, but --ranks is %" PRId64, group->ranks,
                    problem->ranks);
    char *settings = options_spell_job(options);
    options->request.settings = settings;
    Job job;
    Kept kept = {0};
    const bool ok = job_open(&options->request, problem, &job, error) &&
                    (!job.request.resumes || options->dry_run || kept_open(&job, &kept, error)) &&
                    plan_and_run(&job, &kept, options, error);
    kept_close(&kept);
    job_close(&job);
    free(settings);
    return ok;
}
