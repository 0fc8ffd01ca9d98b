/* `trigen run`: open the files, plan for their shape, and follow the route. */
#include "commands/run.h"

#include "commands/inputs.h"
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
        report_dry_run_json(run->plan, route_space(&run->route));
    else
        report_dry_run(run->plan, steps, route_space(&run->route));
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

static bool plan_and_run(Job *job, Options *options, Error *error)
{
    Plan *plan = options_settle_budget(options, default_run_bytes(options), error)
                     ? plan_create(&options->problem, error)
                     : NULL;
    if (!plan)
        return false;
    plan = weigh_scratch(plan, &job->access);
    report_fallback(plan);
    Plan *shrunk = NULL, *for_any_n = reuse_find(plan, &shrunk);
    Run run;
    bool ok = run_prepare(job, shrunk ? shrunk : plan, &run, error);
    run.for_any_n = for_any_n;
    ok = ok && (options->dry_run ? dry_run : perform)(&run, options, error);
    run_close(&run);
    plan_free(shrunk);
    plan_free(for_any_n);
    plan_free(plan);
    return ok;
}

static bool complete_request(Options *options, Error *error)
{
    RunRequest *request = &options->request;
    request->output = options->output;
    request->type_given = options_give(options, "--type");
    request->uplo_given = options_give(options, "--uplo");
    if (!inputs_assign(options, error))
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
    if (problem->threads < 0)
        problem->threads = problem->ranks ? 1 : host_usable_cores();
    Job job;
    bool ok =
        job_open(&options->request, problem, &job, error) && plan_and_run(&job, options, error);
    job_close(&job);
    return ok;
}
