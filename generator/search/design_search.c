#include "search/design_search.h"

#include "base/clock.h"
#include "base/progress.h"
#include "base/random.h"
#include "plan/designs/listed.h"
#include "search/anneal.h"

#include <math.h>

/* Less than a processor does in a second. So the work ends a search, and not the time, and a seed
 * always gives the same design. */
#define WORK_A_SECOND 1e8

enum { MOVES = 60, FARTHEST_ENTRY = 40 };

typedef struct {
    const Plan *plan;
    Goal goal;
    int64_t streamed; /* by the best so far */
    Covering covering;
    BlockList *best;
} DesignSearch;

static Goal goal_of(const Plan *plan)
{
    const int64_t n = plan->problem.n;
    const double words = (double)triangle(n);
    return (Goal){words / (double)plan->problem.budget,
                  (double)blocking_block_words(&plan->blocking, 0, n) / words};
}

bool design_search_reaches(const Plan *plan)
{
    return triangle(plan->problem.n) / triangle(max(plan->blocking.whole, 1)) <
           MOST_COVERING_BLOCKS;
}

/* A covering's own figures are for rows that can be cut anywhere, so each is counted exactly. */
static void note(void *context, const Covering *covering)
{
    DesignSearch *search = context;
    const Plan *plan = search->plan;
    const int64_t n = plan->problem.n;
    if (covering->capacity < search->goal.capacity ||
        blocking_streamed(&plan->blocking, (int64_t)(covering->loads * (double)n),
                          covering->blocks) >= search->streamed)
        return;
    StepPool pool = {0};
    BlockList list = covering_list(covering, search->goal.row_cost);
    if (list.count == 0)
        return;
    const Design design = listed_design(&list, n, &pool);
    const Streaming cost = listed_cost(&design, n, &plan->blocking);
    pool_free(&pool);
    const bool is_better = cost.peak <= plan->problem.budget && cost.streamed < search->streamed;
    block_list_free(is_better ? search->best : &list);
    if (is_better) {
        *search->best = list;
        search->covering = *covering;
        search->streamed = cost.streamed;
    }
}

/* The best so far, or an entry of the catalogue on either side of the goal. */
static void pick_start(const DesignSearch *search, uint64_t *random, Covering *start)
{
    const Plan *plan = search->plan;
    if (search->best->count > 0 && random_below(random, 2) == 0) {
        *start = search->covering;
        return;
    }
    const int64_t nearest = (int64_t)catalogue_find((double)triangle(plan->problem.n) /
                                                    (double)triangle(max(plan->blocking.whole, 1)));
    const int64_t reach = (int64_t)pow(FARTHEST_ENTRY, random_fraction(random)) - 1;
    const int64_t index = nearest + (random_below(random, 2) ? reach : -reach);
    catalogue_covering((size_t)min(max(index, 0), (int64_t)catalogue_size() - 1), start);
}

/* Each cooling aims a little high, by up to what rounding to whole rows may cost. */
static void search_once(const DesignSearch *search, Annealer *annealer)
{
    Covering start;
    Goal goal = search->goal;
    pick_start(search, &annealer->random, &start);
    goal.capacity *= 1 + 6 * pow(random_fraction(&annealer->random), 2) /
                             sqrt(2 * (double)search->plan->problem.budget);
    anneal(annealer, &start, goal, random_below(&annealer->random, 3) ? MOVES : 0);
}

bool design_search(const Plan *plan, double seconds, uint64_t seed, BlockList *best)
{
    DesignSearch search = {plan, goal_of(plan), plan_top_update(plan)->cost.streamed, .best = best};
    Annealer annealer = {.random = seed, .note = note, .context = &search};
    const double work = seconds * WORK_A_SECOND, end = seconds_now() + seconds;
    Progress progress = progress_on(stderr);
    *best = (BlockList){0};
    if (plan->problem.n <= plan->blocking.whole || !design_search_reaches(plan))
        return false;
    progress_begin(&progress, "searching", work, "tile");
    while ((double)annealer.work < work && seconds_now() < end) {
        const int64_t before = annealer.work;
        search_once(&search, &annealer);
        progress_add(&progress, (double)(annealer.work - before));
    }
    progress_clear(&progress);
    return best->count > 0;
}
