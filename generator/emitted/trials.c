#include "emitted/trials.h"

#include "base/memory.h"
#include "base/random.h"
#include "emitted/trial.h"
#include "plan/ranks/distribution.h"

#include <math.h>

/* The rounding errors of longer sums in f32 can all lean one way, and have no tight bound. */
enum { LONGEST_ROUNDED_SUM = 1 << 16 };

/* M at run time has whole panels, and a short one. */
Problem trials_largest_problem(const Plan *plan)
{
    Problem problem = plan->problem;
    if (problem.any_m)
        problem.m = 2 * plan->blocking.panel + 3;
    return problem;
}

/* Ranks have no function on arrays, and cannot share a result in memory that they read back. */
static bool has_path(const Plan *plan, TrialPath path)
{
    return !plan->distribution || path == ON_TRACED_STORES ||
           (path == ON_MEMORY_STORES && !distribution_reads_back(plan));
}

static void run_on(KernelTrial trial, TrialPath path)
{
    trial.path = path;
    if (has_path(trial.plan, path))
        trial_run(&trial);
}

static void run_traced_and_on_arrays(KernelTrial trial)
{
    run_on(trial, ON_TRACED_STORES);
    run_on(trial, ON_ARRAYS);
}

static void try_failing_stores(KernelTrial trial, int64_t transfers)
{
    const int64_t failing[] = {1, transfers / 3 + 1, transfers};
    for (size_t i = 0; i < COUNT_OF(failing) && transfers > 0; i++) {
        trial.failing_transfer = failing[i];
        run_on(trial, ON_TRACED_STORES);
    }
}

/* The first, the last, and some between. With an empty result, nothing is divided. */
static void try_bad_pivots(KernelTrial trial)
{
    const Problem *problem = &trial.plan->problem;
    const bool has_pivots = problem->kernel->has_pivots;
    uint64_t state = 3;
    if (problem_words(problem, kernel_result(problem->kernel)) == 0 ||
        (!has_pivots && kernel_divisor(problem->kernel) < 0))
        return;
    const int64_t early = 1 + random_below(&state, problem->n / 2 + 1);
    const TrialDamage damage[] = {
        {1, 0},
        {early, has_pivots ? -3 : -0.0},
        {problem->n - random_below(&state, problem->n / 2 + 1), has_pivots ? (double)NAN : 0},
        {problem->n, 0}};
    for (size_t i = 0; i < COUNT_OF(damage); i++) {
        trial.damage = damage[i];
        run_traced_and_on_arrays(trial);
    }
}

static void try_every_way(KernelTrial trial)
{
    const Problem *problem = &trial.plan->problem;
    const int64_t transfers = trial_run(&trial);
    run_on(trial, ON_MEMORY_STORES);
    run_on(trial, ON_ARRAYS);
    KernelTrial other = trial;
    other.without_workspace = true;
    if (!problem->freestanding)
        run_on(other, ON_ARRAYS);
    other = trial;
    other.result_apart = true;
    if (problem->kernel->result_store) {
        run_on(other, ON_TRACED_STORES);
        run_on(other, ON_MEMORY_STORES);
    }
    try_failing_stores(trial, transfers);
    try_bad_pivots(trial);
}

static void with_fixture(KernelTrial trial, const Problem *problem, FixtureKind kind,
                         void (*try)(KernelTrial))
{
    const Problem *planned = &trial.plan->problem;
    Fixture fixture = fixture_create(problem, kind);
    trial.fixture = &fixture;
    trial.is_as_planned = (problem->alpha == 0) == (planned->alpha == 0) &&
                          (problem->beta == 0) == (planned->beta == 0);
    try(trial);
    fixture_free(&fixture);
}

/* Kernels take short cuts where a scalar is 0 or 1. */
static void try_other_scalars(KernelTrial trial, Problem problem, FixtureKind kind)
{
    static const double scalars[][2] = {{1, 1}, {0.5, 0}, {0, -2}, {0, 0}};
    for (size_t i = 0; i < COUNT_OF(scalars); i++) {
        problem.alpha = scalars[i][0];
        problem.beta = scalars[i][1];
        with_fixture(trial, &problem, kind, run_traced_and_on_arrays);
    }
}

/* Small integers would not show an operation that loses digits. */
static void try_real_numbers(KernelTrial trial, Problem problem)
{
    if (problem.kernel->scales) {
        problem.alpha = 0.7;
        problem.beta = -0.3;
    }
    if (problem.type == TYPE_F64 || problem_depth(&problem) <= LONGEST_ROUNDED_SUM)
        with_fixture(trial, &problem, FIXTURE_ROUNDED, run_traced_and_on_arrays);
}

void trials_run(const Plan *plan, const Compiled *compiled)
{
    const KernelTrial trial = {.plan = plan, .compiled = compiled};
    Problem problem = trials_largest_problem(plan);
    const FixtureKind kind = fixture_best_kind(problem.kernel);
    if (problem.kernel->scales) {
        problem.alpha = problem.alpha == 0 ? 0 : -2;
        problem.beta = problem.beta == 0 ? 0 : 0.5;
    }
    with_fixture(trial, &problem, kind, try_every_way);
    if (problem.kernel->scales)
        try_other_scalars(trial, problem, kind);
    if (kind != FIXTURE_ROUNDED)
        try_real_numbers(trial, problem);
    for (problem.m = 0; problem.any_m && problem.m < 2; problem.m++)
        with_fixture(trial, &problem, kind, run_traced_and_on_arrays);
}
