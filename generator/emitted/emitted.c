#include "emitted/emitted.h"

#include "emitted/child.h"
#include "emitted/counts.h"
#include "emitted/fixture.h"
#include "emitted/sizes.h"
#include "emitted/trials.h"
#include "plan/ranks/distribution.h"
#include "run/host.h"

enum { MOST_LOCAL_RANKS = 1024, LONGEST_CHECK_SECONDS = 3600, MIB = 1 << 20 };

#define SMALLER_PROBLEM "check a smaller problem with the same options, or leave out --emitted"

/* A kernel, and the plans of fixed sizes that it is checked against. */
typedef struct {
    const Plan *const *plan;
    size_t count;
    Compiled compiled;
} LoadedPlan;

/* The fixture and two copies of it, three dense matrices of doubles, and the workspaces. */
static double bytes_needed(const Plan *plan)
{
    const Problem problem = trials_largest_problem(plan);
    double words = 0, largest = 0;
    for (int i = 0; i < kernel_operands(problem.kernel); i++) {
        const Operand *operand = &problem.kernel->operand[i];
        const double own = ((double)problem_size(&problem, operand->rows) + 5) *
                           ((double)problem_size(&problem, operand->columns) + 5);
        words += 3 * own;
        largest = own > largest ? own : largest;
    }
    words += (double)counts_workspace_words(plan) * (double)max(problem.ranks, 1);
    return words * (double)type_bytes(problem.type) + 3 * largest * sizeof(double);
}

/* A slow machine's time for one run: on transfers of single words, with no vectors, and with a
 * meeting of all ranks for each panel of each round. */
static double seconds_for_a_run(const Plan *plan)
{
    Problem problem = trials_largest_problem(plan);
    problem.alpha = 1;
    const double columns = problem.any_m ? (double)problem.m : 1;
    const double panels = 1 + (double)problem_depth(&problem) / (double)plan->blocking.panel;
    const double meetings = plan->distribution ? (double)plan->distribution->rounds * panels : 0;
    /* A plan for alpha = 0 counts no streaming, though the kernel is also run with other scalars.
     */
    const double moved =
        problem_depth(&plan->problem) > 0
            ? (double)plan_moved(plan) * columns
            : 2 * problem_multiply_adds(&problem) / (double)max(plan->blocking.tile, 1);
    return 5e-10 * problem_multiply_adds(&problem) + 2e-8 * moved + 1e-9 * bytes_needed(plan) +
           2e-5 * meetings * (double)problem.ranks;
}

static bool check_feasible(const Plan *plan, Error *error)
{
    const double needed = bytes_needed(plan), available = (double)host_available_memory();
    const double seconds = TYPICAL_TRIALS * seconds_for_a_run(plan);
    if (plan->problem.ranks > MOST_LOCAL_RANKS)
        return fail(error, STATUS_USAGE,
                    "--emitted runs each rank as a thread, and takes at most %d ranks",
                    MOST_LOCAL_RANKS);
    if (needed > available)
        return fail(error, STATUS_USAGE,
                    "--emitted needs %.0f MiB of memory for this problem, and %.0f MiB are "
                    "available\n" SMALLER_PROBLEM,
                    needed / MIB, available / MIB);
    if (seconds > LONGEST_CHECK_SECONDS)
        return fail(error, STATUS_USAGE,
                    "--emitted could take %.1f hours on this problem, and its limit is "
                    "one\n" SMALLER_PROBLEM,
                    seconds / 3600);
    return target_check_runs_here(plan->problem.target, error);
}

static void run_in_child(const void *context)
{
    const LoadedPlan *loaded = context;
    for (size_t i = 0; i < loaded->count; i++)
        trials_run(loaded->plan[i], &loaded->compiled);
}

static void describe_success(const Plan *plan, int64_t runs, Text *report)
{
    const bool is_exact = fixture_best_kind(plan->problem.kernel) != FIXTURE_ROUNDED;
    text_line(report, 0, "the emitted C passed %" PRId64 " runs: its results are %s", runs,
              is_exact ? "exact on small integers" : "right to within rounding");
    if (plan->distribution)
        text_line(report, 0, "each rank loads, stores, holds and sends the words of its plan");
    else
        text_line(report, 0, "it loads, stores and holds the words of its plan, %s",
                  blocks_can_follow(plan) ? "block by block" : "in all");
}

/* The last of the plans is the largest. */
static bool check_against(const Plan *plan, LoadedPlan loaded, Text *report, Error *error)
{
    const Plan *largest = loaded.plan[loaded.count - 1];
    if (!check_feasible(largest, error))
        return false;
    /* A run that takes many times its estimate has hung, even on a busy machine. */
    const double patience = 10 + 50 * seconds_for_a_run(largest);
    int64_t runs = 0;
    bool ok = compiled_load(plan, FOR_SPEED, &loaded.compiled, error) &&
              child_supervise(run_in_child, &loaded, patience, &runs, error);
    compiled_free(&loaded.compiled);
    if (ok)
        describe_success(largest, runs, report);
    return ok;
}

bool emitted_check(const Plan *plan, Text *report, Error *error)
{
    if (!plan->ranges)
        return check_against(plan, (LoadedPlan){&plan, .count = 1}, report, error);
    Plan *sample[MOST_SAMPLED_SIZES];
    const size_t count = sizes_sample(plan, sample);
    const bool ok = check_against(plan, (LoadedPlan){(const Plan *const *)sample, .count = count},
                                  report, error);
    if (ok)
        text_line(report, 0, "those runs were at %zu values of N, up to %" PRId64, count,
                  sample[count - 1]->problem.n);
    for (size_t i = 0; i < count; i++)
        plan_free(sample[i]);
    return ok;
}
