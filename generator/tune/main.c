/* trigen-tune TARGET OUTPUT: the work of `trigen tune`, which has checked the arguments. */
#include "base/clock.h"
#include "base/memory.h"
#include "problem/profile.h"
#include "run/output.h"
#include "tune/tune.h"

#include <stdio.h>
#include <string.h>

/* The test problem outgrows the caches. No step starts after the deadline. */
enum { ROWS = 3072, COLUMNS = 768, DEADLINE_SECONDS = 42, STEPS = 6 };

typedef struct {
    Jit *jit;
    double start;
    int step;
} Session;

static bool begin_step(Session *session, const Problem *problem, const char *what)
{
    bool in_time = seconds_now() - session->start < DEADLINE_SECONDS;
    fprintf(stderr, "trigen: [%d/%d] %s: %s%s\n", ++session->step, STEPS, type_name(problem->type),
            what, in_time ? "" : ": skipped, for lack of time");
    return in_time;
}

static bool tune_blocking(const Problem *problem, Tuning *tuning, double *gain, Error *error)
{
    Tuning rival[] = {*tuning, *tuning, *tuning, *tuning};
    rival[0].panel_bytes = tuning->panel_bytes / 2;
    rival[1].panel_bytes = tuning->panel_bytes * 3 / 2;
    rival[2].inner_bytes = tuning->inner_bytes / 2;
    rival[3].outer_bytes = tuning->outer_bytes * 4;
    return tune_confirm(problem, rival, COUNT_OF(rival), tuning, gain, error);
}

static bool tune_type(Session *session, const Problem *problem, Tuning *tuning, Error *error)
{
    Tuning winner = *tuning;
    double tile_gain = 1, blocking_gain = 1;
    if (begin_step(session, problem, "timing micro-kernels") &&
        !tune_micro_kernel(session->jit, problem, &winner, error))
        return false;
    bool is_new = memcmp(&winner, tuning, sizeof winner) != 0;
    if (begin_step(session, problem,
                   is_new ? "confirming the winner on the compiled kernel"
                          : "none beats the default") &&
        is_new && !tune_confirm(problem, &winner, 1, tuning, &tile_gain, error))
        return false;
    if (begin_step(session, problem, "timing the cache blocking") &&
        !tune_blocking(problem, tuning, &blocking_gain, error))
        return false;
    printf("%s: a register tile of %" PRId64 " × %" PRId64 ", panels of %" PRId64 ": ",
           type_name(problem->type), tuning->lines, tuning->vectors * problem_lanes(problem),
           tuning->panel_bytes / type_bytes(problem->type));
    if (tile_gain * blocking_gain > 1)
        printf("%.2f × the default's speed\n", tile_gain * blocking_gain);
    else
        printf("the default\n");
    return true;
}

static bool tune(const Target *target, const char *path, Error *error)
{
    Session session = {jit_create(target, error), seconds_now(), 0};
    Profile profile = {target, {target->tuning, target->tuning}};
    Problem problem = problem_default(kernel_find("syrk", NULL));
    problem.target = target;
    problem.in_cache = true;
    problem.m = COLUMNS;
    problem.n = target->vector_bytes >= 32 ? ROWS : ROWS / 2;
    bool ok = session.jit != NULL;
    for (problem.type = TYPE_F64; ok && problem.type <= TYPE_F32; problem.type++)
        ok = tune_type(&session, &problem, &profile.tuning[problem.type], error);
    ok = ok && profile_write(path, &profile, jit_processor(session.jit), error);
    if (ok)
        printf("use it with --profile %s\n", path);
    jit_free(session.jit);
    return ok;
}

/* A path that cannot be written is better reported now than after a minute. */
static bool check_writable(const char *path, Error *error)
{
    Output output;
    bool ok = output_begin(path, &output, error);
    output_close(&output);
    return ok;
}

int main(int argc, char **argv)
{
    Error error = {STATUS_USAGE, "this program is part of `trigen tune`"};
    const Target *target = argc == 3 ? target_find(argv[1]) : NULL;
    if (target && check_writable(argv[2], &error) && tune(target, argv[2], &error))
        return STATUS_DONE;
    message_print(error.message);
    return (int)error.status;
}
