#include "plan/sharing.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* In each step the ranks factor, solve and update, and pass tiles on between those. */
static const char phases[] =
    "{ root[k] -> [k, 0]; divide[i, k] -> [k, 1]; update[i, j, k] -> [k, 2] }";
static const char takes[] = "{ C[i, j] -> C[i, k] : k < j; C[i, j] -> C[j, k] : k <= j < i }";

void sharing_free(Sharing *sharing)
{
    if (sharing)
        free(sharing->share);
    free(sharing);
}

bool sharing_reads_back(const Plan *plan)
{
    return plan->problem.kernel == KERNEL_CHOLESKY && plan->problem.ranks > 1 &&
           plan->sharing->rounds > 1;
}

/* A rank's lists of tiles and slabs are small, unless the tiles are. Past a mebibyte, they count.
 */
static int64_t words_needed(const Plan *plan)
{
    enum { TILE_BYTES = 16, SLAB_BYTES = 56, FREE_BYTES = 1 << 20 };
    const Sharing *sharing = plan->sharing;
    int64_t bytes = sharing->most_tiles * TILE_BYTES + sharing->most_slabs * SLAB_BYTES;
    return sharing->total.peak +
           ceil_div(max(bytes - FREE_BYTES, 0), type_bytes(plan->problem.type));
}

/* More repeats of the pattern even out the work, above all as Cholesky's triangle shrinks, but thin
 * slabs are slow. A slab of the panel must stay in the cache, and a tile be small beside S. */
static void choose_slabs(const Problem *problem, Layout *layout, Sharing *sharing)
{
    enum { SYRK_REPEATS = 4, CHOLESKY_REPEATS = 12, LEAST_REPEATS = 2, LEAST_FAST_SIDE = 48 };
    enum { LARGEST_SIDE = 256, LEAST_TILES_ACROSS = 8, LEAST_WIDE_UNITS = 64 };
    bool syrk = problem->kernel == KERNEL_SYRK;
    int64_t rows = min(problem->n, square_root(2 * problem->budget * sharing->pattern.blocks)) /
                   sharing->pattern.classes;
    int64_t side = max(rows / (syrk ? SYRK_REPEATS : CHOLESKY_REPEATS),
                       min(LEAST_FAST_SIDE, rows / LEAST_REPEATS));
    side = min(min(side, LARGEST_SIDE), square_root(problem->budget) / LEAST_TILES_ACROSS);
    side =
        min(side, problem_tuning(problem)->inner_bytes / type_bytes(problem->type) / layout->panel);
    /* Another layer's tile is received where the two copies of the panel were. */
    if (!syrk || sharing->pattern.layers > 1)
        side = min(side, (syrk ? 2 : 1) * layout->panel);
    int64_t wide = layout->across * layout->sliver;
    sharing->unit = rows >= LEAST_WIDE_UNITS * wide && side >= 4 * wide ? wide : layout->sliver;
    sharing->side = max(side - side % sharing->unit, sharing->unit);
    if (!syrk && !problem->panel)
        layout->panel = sharing->side;
}

/* The plan for one memory of so many words, and then what that means for each rank. */
static Plan *plan_jointly(const Problem *problem, int64_t words, Layout layout, Sharing sharing,
                          Error *error)
{
    Problem joint = *problem;
    joint.budget = words;
    joint.ranks = 0;
    layout = layout_with_sides(&joint, layout);
    layout.tile = max(layout.tile, 1);
    Plan *plan = plan_with_layout(&joint, &layout, error);
    if (!plan)
        return NULL;
    plan->problem = *problem;
    if (pattern_is_plane(&sharing.pattern))
        sharing.line = planes_line(&plan->planes, sharing.pattern.order);
    *(plan->sharing = allocate(1, sizeof sharing)) = sharing;
    if (sharing_count(plan, plan->sharing, error)) {
        plan->cost.loads = plan->sharing->total.loads;
        return plan;
    }
    plan_free(plan);
    return NULL;
}

static Sharing start_sharing(const Problem *problem, Pattern pattern, Layout *layout)
{
    Sharing sharing = {.pattern = pattern, .phases = phases, .takes = takes};
    Problem layer = *problem;
    layer.m = ceil_div(problem->m, pattern.layers);
    *layout = layout_for_rank(&layer);
    choose_slabs(problem, layout, &sharing);
    layout->copies *= (int64_t)pattern.sends + 1;
    return sharing;
}

/* Null unless each layer holds the whole triangle. */
static Plan *plan_in_layers(const Problem *problem, Pattern pattern)
{
    Layout layout;
    Sharing sharing = start_sharing(problem, pattern, &layout);
    const int64_t words = layout_triangle_words(&layout, problem->n);
    if (words > problem->budget * pattern.blocks || sharing.side > 2 * layout.panel)
        return NULL;
    Plan *plan = plan_jointly(problem, words, layout, sharing, &(Error){0});
    if (plan && plan->sharing->rounds == 1 && words_needed(plan) <= problem->budget)
        return plan;
    plan_free(plan);
    return NULL;
}

/* Padding and uneven shares waste some of the joint memory, so it is lowered until every rank fits.
 */
static Plan *plan_in_rounds(const Problem *problem, Pattern pattern, Error *error)
{
    Layout layout;
    const Sharing sharing = start_sharing(problem, pattern, &layout);
    const int64_t joint = problem_joint_budget(problem);
    const int64_t least = min(layout_tile_words(&layout, 1, 1), joint);
    int64_t words = max(problem->budget * pattern.blocks, least);
    for (double margin = 0.02;; margin = fmin(2 * margin, 0.25)) {
        Plan *plan = plan_jointly(problem, words, layout, sharing, error);
        if (!plan || (words_needed(plan) <= problem->budget && plan->cost.peak <= joint))
            return plan;
        double excess = (double)words_needed(plan) / (double)problem->budget;
        int64_t fewer =
            (int64_t)((double)min(words, plan->cost.peak) / fmax(excess, 1) * (1 - margin));
        bool is_stuck = words == least || plan->cost.peak > words;
        if (is_stuck)
            error_set(error, STATUS_USAGE,
                      "the budget is too small: -S or --memory gives each rank %" PRId64
                      " words, and one would need at least %" PRId64,
                      problem->budget,
                      max(words_needed(plan), ceil_div(plan->cost.peak, problem->ranks)));
        plan_free(plan);
        if (is_stuck)
            return NULL;
        words = max(fewer, least);
    }
}

Plan *sharing_plan(const Problem *problem, Error *error)
{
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
