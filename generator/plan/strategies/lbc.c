/* LBC as published, in the same paper as TBS: right-looking stages of b = √N columns, with TBS
 * for the trailing updates. The last stage takes what is left, so b need not divide N. */
#include "base/memory.h"
#include "plan/strategies/strategies.h"

/* Each stage may add a line to the generated tables. √N never reaches this. */
enum { MOST_STAGES = 1 << 16 };

static bool check(const Problem *problem, Error *error)
{
    int64_t least = ceil_div(problem->n, MOST_STAGES);
    if (problem->overrides.block && problem->overrides.block < least)
        return fail(error, STATUS_USAGE,
                    "--block %" PRId64 " makes more than %d stages; use at least %" PRId64,
                    problem->overrides.block, MOST_STAGES, least);
    return true;
}

static void split(Staging *staging)
{
    const Problem *problem = staging->problem;
    int64_t b = problem->overrides.block ? problem->overrides.block : square_root(problem->n);
    for (int64_t left = problem->n; left > 0; left -= b)
        APPEND(staging->width, staging->count, min(b, left));
}

const Strategy lbc = {.name = "lbc",
                      .takes = TAKES_BLOCK,
                      .implied = true,
                      .check = check,
                      .split = split,
                      .updates = &tbs};
