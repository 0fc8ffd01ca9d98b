/* Completes a problem, once the options have been read. */
#include "base/integer.h"
#include "commands/options.h"

#include <float.h>
#include <math.h>

static bool check_scalar(const char *option, Type type, double scalar, Error *error)
{
    bool over = fabs(scalar) > FLT_MAX;
    return type != TYPE_F32 || (!over && (scalar == 0 || (float)scalar != 0)) ||
           fail(error, STATUS_USAGE, "%s %g %sflows f32\ngive --type f64", option, scalar,
                over ? "over" : "under");
}

bool options_settle_budget(Options *options, int64_t default_bytes, Error *error)
{
    Problem *problem = &options->problem;
    if (!check_scalar("--alpha", problem->type, problem->alpha, error) ||
        !check_scalar("--beta", problem->type, problem->beta, error) ||
        !check_scalar("--shift", problem->type, options->request.shift, error))
        return false;
    if (problem->budget >= 0)
        return options->memory_bytes < 0 ||
               fail(error, STATUS_USAGE, "give the budget once: -S or --memory");
    int64_t word = type_bytes(problem->type);
    problem->budget = options->memory_bytes >= 0 ? options->memory_bytes / word
                                                 : min(default_bytes / word, LARGEST_BUDGET);
    return problem->budget <= LARGEST_BUDGET ||
           fail(error, STATUS_USAGE, "--memory overflows: the largest budget is %" PRId64 " words",
                LARGEST_BUDGET);
}

bool options_settle_problem(Options *options, Error *error)
{
    Problem *problem = &options->problem;
    if (problem->any_n)
        problem->n = options->max_n < 0 ? DEFAULT_MAX_N : options->max_n;
    if (!kernel_has_m(problem->kernel))
        problem->m = problem->n;
    if (problem->n < 0 || problem->m < 0)
        return fail(error, STATUS_USAGE, "the size %s is missing", problem->n < 0 ? "-n" : "-m");
    if (problem->ranks)
        return options_settle_budget(options, INT64_MAX, error);
    problem->in_cache = problem->budget < 0 && options->memory_bytes < 0;
    return options_settle_budget(options, problem_tuning(problem)->outer_bytes, error);
}
