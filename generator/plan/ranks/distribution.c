#include "plan/ranks/distribution.h"

#include "base/memory.h"
#include "kernels/operands.h"
#include "plan/cheapest.h"
#include "plan/strategy.h"

#include <math.h>
#include <stdlib.h>

/* In each step the ranks solve, pass tiles on, and update. The next diagonal tile is factored and
 * sent as soon as its column is updated. */
static const Finishing factoring = {
    "{ root[k] -> [k - 1, 2]; divide[i, k] -> [k, 0]; update[i, j, k] -> [k, 1] : j = k + 1;"
    "  update[i, j, k] -> [k, 3] : j > k + 1 }",
    "{ [i, j] -> [i, k] : k < j; [i, j] -> [j, k] : k <= j < i }"};

/* Slabs descend in a backward solve, which makes it a forward one. The triangle comes from a store.
 */
static const Finishing solving = {"{ divide[i, k] -> [k, 0]; update[i, j, k] -> [k, 1] }",
                                  "{ [j, i] -> [k, i] : k < j }"};

bool distribution_reads_back(const Plan *plan)
{
    return !plan->problem.kernel->scales && plan->problem.ranks > 1 &&
           plan->distribution->rounds > 1;
}

/* A rank's lists of tiles and slabs are small, unless the tiles are. Past a mebibyte, they count.
 */
static int64_t words_needed(const Plan *plan)
{
    enum { TILE_BYTES = 8, SLAB_BYTES = 56, GROUP_BYTES = 96, FREE_BYTES = 1 << 20 };
    const Distribution *distribution = plan->distribution;
    int64_t bytes = triangle(distribution->most_groups) * TILE_BYTES +
                    distribution->most_groups * GROUP_BYTES + distribution->most_slabs * SLAB_BYTES;
    return distribution->total.peak +
           ceil_div(max(bytes - FREE_BYTES, 0), type_bytes(plan->problem.type));
}

/* More repeats of the pattern even out the work, above all as Cholesky's triangle shrinks, but thin
 * slabs are slow. A slab of the panel must stay in the cache, and a tile be small beside S. */
static void choose_slabs(const Problem *problem, Blocking *blocking, Distribution *distribution)
{
    enum { UPDATE_REPEATS = 4, FACTOR_REPEATS = 12, LEAST_REPEATS = 2, LEAST_FAST_SIDE = 48 };
    enum { LARGEST_SIDE = 256, LEAST_TILES_ACROSS = 8, LEAST_WIDE_UNITS = 64 };
    const bool factors = !problem->kernel->scales;
    int64_t rows =
        min(problem->n, square_root(2 * problem->budget * distribution->pattern.blocks)) /
        distribution->pattern.classes;
    int64_t side = max(rows / (factors ? FACTOR_REPEATS : UPDATE_REPEATS),
                       min(LEAST_FAST_SIDE, rows / LEAST_REPEATS));
    side = min(min(side, LARGEST_SIDE), square_root(problem->budget) / LEAST_TILES_ACROSS);
    side = min(side,
               problem_tuning(problem)->inner_bytes / type_bytes(problem->type) / blocking->panel);
    /* Another layer's tile is received where the two copies of the panel were. */
    if (factors || distribution->pattern.layers > 1)
        side = min(side, (factors ? 1 : 2) * blocking->panel);
    int64_t wide = blocking->across * blocking->sliver;
    distribution->unit =
        rows >= LEAST_WIDE_UNITS * wide && side >= 4 * wide ? wide : blocking->sliver;
    distribution->side = max(side - side % distribution->unit, distribution->unit);
    if (factors && !problem->panel)
        blocking->panel = distribution->side;
}

/* The plan for one memory of so many words, and then what that means for each rank. */
static Plan *plan_jointly(const Problem *problem, int64_t words, Blocking blocking,
                          const Distribution *chosen, Error *error)
{
    Distribution distribution = *chosen;
    Problem joint = *problem;
    joint.budget = words;
    joint.ranks = 0;
    blocking = blocking_with_sides(&joint, blocking);
    blocking.tile = max(blocking.tile, 1);
    Plan *plan = plan_cheapest(&joint, &blocking, error);
    if (!plan)
        return NULL;
    plan->problem = *problem;
    if (pattern_is_plane(&distribution.pattern))
        distribution.line = planes_line(&plan->planes, distribution.pattern.order);
    distribution.joint_peak = plan->cost.peak;
    plan->distribution =
        allocate(1, sizeof distribution + (size_t)problem->ranks * sizeof(RankCost));
    *plan->distribution = distribution;
    if (distribution_count(plan, plan->distribution, error)) {
        const RankCost *total = &plan->distribution->total;
        plan->cost.streamed += total->loads - plan->cost.loads;
        plan->cost.loads = total->loads;
        plan->cost.peak = total->peak;
        return plan;
    }
    plan_free(plan);
    return NULL;
}

static void start_distribution(const Problem *problem, Pattern pattern, Blocking *blocking,
                               Distribution *distribution)
{
    *distribution = (Distribution){.pattern = pattern, .factoring = factoring, .solving = solving};
    Problem layer = *problem;
    layer.m = ceil_div(problem->m, pattern.layers);
    *blocking = blocking_for_rank(&layer);
    choose_slabs(problem, blocking, distribution);
    blocking->copies *= (int64_t)pattern.sends + 1;
}

/* Null unless each layer holds the whole triangle. */
static Plan *plan_in_layers(const Problem *problem, Pattern pattern)
{
    Blocking blocking;
    Distribution distribution;
    start_distribution(problem, pattern, &blocking, &distribution);
    const int64_t words = blocking_triangle_words(&blocking, problem->n);
    if (words > problem->budget * pattern.blocks || distribution.side > 2 * blocking.panel)
        return NULL;
    Plan *plan = plan_jointly(problem, words, blocking, &distribution, &(Error){0});
    if (plan && plan->distribution->rounds == 1 && words_needed(plan) <= problem->budget)
        return plan;
    plan_free(plan);
    return NULL;
}

/* Padding and uneven shares waste some of the joint memory, so it is lowered until every rank fits.
 */
static Plan *plan_in_rounds(const Problem *problem, Pattern pattern, Error *error)
{
    Blocking blocking;
    Distribution distribution;
    start_distribution(problem, pattern, &blocking, &distribution);
    const int64_t joint = problem_joint_budget(problem);
    const int64_t least = min(blocking_tile_words(&blocking, 1, 1), joint);
    int64_t words = max(problem->budget * pattern.blocks, least);
    for (double margin = 0.02;; margin = fmin(2 * margin, 0.25)) {
        Plan *plan = plan_jointly(problem, words, blocking, &distribution, error);
        if (!plan ||
            (words_needed(plan) <= problem->budget && plan->distribution->joint_peak <= joint))
            return plan;
        double excess = (double)words_needed(plan) / (double)problem->budget;
        int64_t fewer = (int64_t)((double)min(words, plan->distribution->joint_peak) /
                                  fmax(excess, 1) * (1 - margin));
        bool is_stuck = words == least || plan->distribution->joint_peak > words;
        if (is_stuck)
            error_set(
                error, STATUS_USAGE,
                "the budget is too small: -S or --memory gives each rank %" PRId64
                " words, and one would need at least %" PRId64,
                problem->budget,
                max(words_needed(plan), ceil_div(plan->distribution->joint_peak, problem->ranks)));
        plan_free(plan);
        if (is_stuck)
            return NULL;
        words = max(fewer, least);
    }
}

Plan *distribution_plan(const Problem *problem, Error *error)
{
    if (!strategy_select(problem, &(const Strategy *){0}, error))
        return NULL;
    for (int64_t least_width = 1;;) {
        Pattern pattern = pattern_choose(problem, least_width);
        if (pattern.layers == 1)
            return plan_in_rounds(problem, pattern, error);
        Plan *plan = plan_in_layers(problem, pattern);
        if (plan)
            return plan;
        least_width = max(least_width, problem->ranks / pattern.layers) + 1;
    }
}
