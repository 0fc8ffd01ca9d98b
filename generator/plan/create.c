#include "plan/create.h"

#include "plan/panel.h"
#include "plan/ranges.h"
#include "plan/ranks/distribution.h"

Plan *plan_create(const Problem *problem, Error *error)
{
    if (problem->any_n)
        return ranges_plan(problem, error);
    return (problem->ranks ? distribution_plan : plan_for_one_memory)(problem, error);
}

Plan *plan_otherwise(const Plan *plan, const char *schedule)
{
    Problem problem = plan->problem;
    problem.schedule = schedule;
    problem.overrides = (Overrides){0};
    return plan_create(&problem, &(Error){0});
}
