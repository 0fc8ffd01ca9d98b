#include "tune/tune.h"

#include "base/clock.h"
#include "base/memory.h"
#include "plan/create.h"
#include "run/kernel.h"
#include "tg_kernel.h"
#include "tune/race.h"

#include <stdlib.h>

/* A race takes about this long, within these numbers of rounds. */
enum { SECONDS = 5, LEAST_ROUNDS = 3, MOST_ROUNDS = 21 };

typedef struct {
    const Problem *problem;
    Compiled *compiled;
    void *a, *c, *workspace;
    int status;
} KernelBenchmark;

static double time_once(void *context, size_t index)
{
    KernelBenchmark *benchmark = context;
    const Problem *problem = benchmark->problem;
    tg_store a = tg_memory_store(benchmark->a, (size_t)problem->m),
             c = tg_memory_store(benchmark->c, (size_t)problem->n);
    double start = seconds_now();
    int status = benchmark->compiled[index].on_stores(
        NULL, 0, (size_t)problem->m, problem->alpha, problem->beta,
        (const tg_store *[]){&a, &c, &c}, &(tg_call){.workspace = benchmark->workspace});
    benchmark->status = status ? status : benchmark->status;
    return 1 / (seconds_now() - start);
}

/* Raises `*words` to the workspace that it needs. */
static bool compile(const Problem *problem, const Tuning *tuning, Compiled *compiled,
                    int64_t *words, Error *error)
{
    Tuning pair[2];
    Problem tuned = problem_tuned(problem, tuning, pair);
    Plan *plan = plan_create(&tuned, error);
    bool ok = plan && compiled_load(plan, FOR_SPEED, compiled, error);
    *words = ok ? max(*words, plan->cost.peak) : *words;
    plan_free(plan);
    return ok;
}

static RaceResult race_compiled(KernelBenchmark *benchmark, size_t count, int64_t workspace_words)
{
    const Problem *problem = benchmark->problem;
    benchmark->a = words_create(problem->type, (size_t)(problem->n * problem->m));
    benchmark->c = words_create(problem->type, (size_t)(problem->n * problem->n));
    benchmark->workspace = words_create(problem->type, (size_t)workspace_words);
    int64_t rounds = (int64_t)(SECONDS * time_once(benchmark, 0) / (double)count);
    RaceResult result =
        race(time_once, benchmark, count, (size_t)min(max(rounds, LEAST_ROUNDS), MOST_ROUNDS));
    tg_workspace_free(benchmark->a);
    tg_workspace_free(benchmark->c);
    tg_workspace_free(benchmark->workspace);
    return result;
}

bool tune_confirm(const Problem *problem, const Tuning *rival, size_t rivals, Tuning *tuning,
                  double *gain, Error *error)
{
    KernelBenchmark benchmark = {.problem = problem,
                                 .compiled = allocate(rivals + 1, sizeof(Compiled))};
    int64_t words = 0;
    bool ok = true;
    for (size_t i = 0; ok && i <= rivals; i++)
        ok = compile(problem, i ? &rival[i - 1] : tuning, &benchmark.compiled[i], &words, error);
    if (ok) {
        RaceResult result = race_compiled(&benchmark, rivals + 1, words);
        *tuning = result.winner ? rival[result.winner - 1] : *tuning;
        *gain = result.gain;
        ok = benchmark.status == 0 ||
             fail(error, STATUS_SYSTEM, "a kernel failed: %s", tg_status_text(benchmark.status));
    }
    for (size_t i = 0; i <= rivals; i++)
        compiled_free(&benchmark.compiled[i]);
    free(benchmark.compiled);
    return ok;
}
