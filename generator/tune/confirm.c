#include "tune/tune.h"

#include "base/clock.h"
#include "base/memory.h"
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
} Track;

static double lap(void *context, size_t index)
{
    Track *track = context;
    const Problem *problem = track->problem;
    tg_store a = tg_memory_store(track->a, (size_t)problem->m),
             c = tg_memory_store(track->c, (size_t)problem->n);
    double start = seconds_now();
    int status = compiled_call(&track->compiled[index], problem, &a, &c,
                               &(tg_call){.workspace = track->workspace});
    track->status = status ? status : track->status;
    return 1 / (seconds_now() - start);
}

/* Raises `*words` to the workspace that it needs. */
static bool compile(const Problem *problem, const Tuning *tuning, Compiled *compiled,
                    int64_t *words, Error *error)
{
    Tuning pair[2];
    Problem tuned = problem_tuned(problem, tuning, pair);
    Plan *plan = plan_create(&tuned, error);
    bool ok = plan && compiled_load(plan, compiled, error);
    *words = ok ? max(*words, plan->cost.peak) : *words;
    plan_free(plan);
    return ok;
}

static Verdict race_compiled(Track *track, size_t count, int64_t workspace_words)
{
    const Problem *problem = track->problem;
    track->a = words_create(problem->type, (size_t)(problem->n * problem->m));
    track->c = words_create(problem->type, (size_t)(problem->n * problem->n));
    track->workspace = words_create(problem->type, (size_t)workspace_words);
    int64_t rounds = (int64_t)(SECONDS * lap(track, 0) / (double)count);
    Verdict verdict = race(lap, track, count, (size_t)min(max(rounds, LEAST_ROUNDS), MOST_ROUNDS));
    tg_workspace_free(track->a);
    tg_workspace_free(track->c);
    tg_workspace_free(track->workspace);
    return verdict;
}

bool tune_confirm(const Problem *problem, const Tuning *rival, size_t rivals, Tuning *tuning,
                  double *gain, Error *error)
{
    Track track = {.problem = problem, .compiled = allocate(rivals + 1, sizeof(Compiled))};
    int64_t words = 0;
    bool ok = true;
    for (size_t i = 0; ok && i <= rivals; i++)
        ok = compile(problem, i ? &rival[i - 1] : tuning, &track.compiled[i], &words, error);
    if (ok) {
        Verdict verdict = race_compiled(&track, rivals + 1, words);
        *tuning = verdict.winner ? rival[verdict.winner - 1] : *tuning;
        *gain = verdict.gain;
        ok = track.status == 0 ||
             fail(error, STATUS_SYSTEM, "a kernel failed: %s", tg_status_text(track.status));
    }
    for (size_t i = 0; i <= rivals; i++)
        compiled_free(&track.compiled[i]);
    free(track.compiled);
    return ok;
}
