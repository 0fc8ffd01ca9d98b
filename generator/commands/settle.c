/* Completes a problem, once the options have been read. */
#include "base/integer.h"
#include "commands/options.h"

#include <float.h>
#include <math.h>

/* The plan must see a zero wherever the kernel does. */
static bool settle_scalar(const char *option, Type type, double *scalar, Error *error)
{
    if (type == TYPE_F32 && fabs(*scalar) > FLT_MAX)
        return fail(error, STATUS_USAGE, "%s %g overflows f32", option, *scalar);
    if (type == TYPE_F32 && (float)*scalar == 0)
        *scalar = 0;
    return true;
}

bool options_settle_budget(Options *options, int64_t default_bytes, Error *error)
{
    Problem *problem = &options->problem;
    if (!settle_scalar("--alpha", problem->type, &problem->alpha, error) ||
        !settle_scalar("--beta", problem->type, &problem->beta, error) ||
        !settle_scalar("--shift", problem->type, &options->request.shift, error))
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
    if (problem->kernel == KERNEL_CHOLESKY)
        problem->m = problem->n;
    if (problem->n < 0 || problem->m < 0)
        return fail(error, STATUS_USAGE, "the size %s is missing", problem->n < 0 ? "-n" : "-m");
    if (problem->ranks)
        return options_settle_budget(options, INT64_MAX, error);
    problem->in_cache = problem->budget < 0 && options->memory_bytes < 0;
    return options_settle_budget(options, problem_tuning(problem)->outer_bytes, error);
}
