#include "run/reuse.h"

#include "kernels/operands.h"
#include "plan/ranges.h"

/* About a second's work. */
#define MOST_MULTIPLY_ADDS 3e10

enum { LARGEST_ORDER = 1 << 16 };

/* Dot products are several times as fast as any kernel that does not know N. */
static bool is_short_and_plain(const Plan *own)
{
    const Problem *problem = &own->problem;
    const double work = problem_multiply_adds(problem);
    const bool has_dots =
        own->blocking.method == METHOD_DIRECT && own->blocking.direct.way == DIRECT_DOTS;
    return problem_is_unforced(problem) && !problem->panel && !problem->ranks && work > 0 &&
           work <= MOST_MULTIPLY_ADDS / (has_dots ? 100 : 1) && problem->n <= LARGEST_ORDER;
}

/* Takes `any`, which may be null, and gives it back if it serves. */
static Plan *if_as_cheap(Plan *any, const Plan *own, Plan **shrunk)
{
    const Problem *problem = &own->problem;
    *shrunk =
        any && problem->n <= any->problem.n ? ranges_plan_at(any, problem->n, problem->m) : NULL;
    if (*shrunk && plan_moved(*shrunk) <= plan_moved(own)) {
        (*shrunk)->problem = *problem;
        return any;
    }
    plan_free(*shrunk);
    plan_free(any);
    return *shrunk = NULL;
}

Plan *reuse_find(const Plan *own, Plan **shrunk)
{
    if (!is_short_and_plain(own))
        return NULL;
    Problem open = own->problem;
    open.any_n = true;
    open.any_m = kernel_has_m(open.kernel);
    open.n = LARGEST_ORDER;
    open.m = open.any_m ? 1 : open.n;
    Plan *direct = if_as_cheap(ranges_plan_direct(&open), own, shrunk);
    open.schedule = "square";
    return direct ? direct : if_as_cheap(ranges_plan(&open, &(Error){0}), own, shrunk);
}
