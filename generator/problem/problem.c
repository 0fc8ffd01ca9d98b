#include "problem/problem.h"

#include <string.h>

const char *type_name(Type type)
{
    return type == TYPE_F64 ? "f64" : "f32";
}

int64_t type_bytes(Type type)
{
    return type == TYPE_F64 ? 8 : 4;
}

int64_t problem_joint_budget(const Problem *problem)
{
    return problem->budget * (problem->ranks ? problem->ranks : 1);
}

bool problem_is_unbounded(const Problem *problem)
{
    return problem->ranks && problem->budget == LARGEST_BUDGET;
}

const Tuning *problem_tuning(const Problem *problem)
{
    return problem->profile ? &problem->profile[problem->type] : &problem->target->tuning;
}

int64_t problem_lanes(const Problem *problem)
{
    return problem->target->vector_bytes ? problem->target->vector_bytes / type_bytes(problem->type)
                                         : 1;
}

bool problem_takes_stores(const Problem *problem)
{
    return !(problem->compact || problem->rewritten) || !problem->in_cache;
}

bool problem_has_overrides(const Problem *problem)
{
    const Overrides *overrides = &problem->overrides;
    return overrides->k || overrides->c || overrides->block || overrides->blocks;
}

bool problem_is_unforced(const Problem *problem)
{
    return strcmp(problem->schedule, "auto") == 0 && !problem_has_overrides(problem);
}

const Target *problem_vectors(const Problem *problem, int64_t lanes)
{
    const Target *target = problem->target;
    while (target->narrower && target->vector_bytes > lanes * type_bytes(problem->type))
        target = target->narrower;
    return target;
}
