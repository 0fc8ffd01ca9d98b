#include "plan/strategy.h"

#include <string.h>

static bool is_meant(const Strategy *strategy, const Problem *problem, bool automatic)
{
    if (!automatic)
        return strcmp(strategy->name, problem->schedule) == 0;
    return strategy->implied && !(strategy->takes & TAKES_BLOCKS) == !problem->overrides.blocks;
}

static const Strategy *find_strategy(const Problem *problem, bool automatic)
{
    for (const Strategy *const *each = problem->kernel->strategies; *each; each++)
        if (is_meant(*each, problem, automatic))
            return *each;
    return automatic ? problem->kernel->strategies[0] : NULL;
}

static bool refuse_name(const Problem *problem, Error *error)
{
    Text names = {0};
    for (const Strategy *const *each = problem->kernel->strategies; *each; each++)
        text_add(&names, ", %s", (*each)->name);
    error_set(error, STATUS_USAGE, "%s has no schedule '%s'; choose from auto%s",
              problem->kernel->name, problem->schedule, text_string(&names));
    text_free(&names);
    return false;
}

static const char *unwanted_override(const Strategy *strategy, const Overrides *overrides)
{
    if (overrides->k && !(strategy->takes & TAKES_K))
        return "--k";
    if (overrides->c && !(strategy->takes & TAKES_C))
        return "--c";
    if (overrides->blocks && !(strategy->takes & TAKES_BLOCKS))
        return "--blocks";
    return overrides->block && !(strategy->takes & TAKES_BLOCK) ? "--block" : NULL;
}

static bool check_overrides(const Problem *problem, const Strategy *strategy, Error *error)
{
    const Overrides *overrides = &problem->overrides;
    const char *unwanted = unwanted_override(strategy, overrides);
    if (unwanted)
        return fail(error, STATUS_USAGE, "%s does not apply to the %s schedule of %s", unwanted,
                    strategy->name, problem->kernel->name);
    Wide rows = (Wide)max(overrides->k, 2) * max(overrides->c, 1) * max(overrides->block, 1);
    if (strategy->takes & TAKES_K && problem_has_overrides(problem) && rows > problem->n)
        return fail(error, STATUS_USAGE,
                    "--k, --c and --block ask for k·c groups of b rows, with k at least 2, "
                    "which is more than the %" PRId64 " rows that there are",
                    problem->n);
    return !strategy->check || strategy->check(problem, error);
}

bool strategy_select(const Problem *problem, const Strategy **strategy, Error *error)
{
    bool automatic = strcmp(problem->schedule, "auto") == 0;
    *strategy = NULL;
    if (automatic && !problem_has_overrides(problem))
        return true;
    *strategy = find_strategy(problem, automatic);
    return *strategy ? check_overrides(problem, *strategy, error) : refuse_name(problem, error);
}
