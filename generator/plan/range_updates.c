/* The table grows from the least rows upwards, so that each update finds those of its zones. */
#include "plan/range_updates.h"

#include "base/memory.h"
#include "plan/designs/transversal.h"
#include "plan/shrink.h"

#define MOST_EXCESS 0.02

typedef struct {
    Planner *planner;
    int64_t least; /* the first rows that no update serves */
} UpdateSearch;

/* A design's costs hold while each of its blocks has rows. */
static bool can_shrink_to(const Update *update, int64_t rows)
{
    const Design *design = &update->design;
    const int64_t light = rows - design->heavy - design->apex;
    return rows >= update->head || design->kind == DESIGN_LISTED ||
           light > design->groups - (design_zones(design) > 0 ? design->c : 0);
}

static bool has_served_zones(const Update *update, int64_t least)
{
    Zones zones[MOST_ZONE_SIZES];
    return update_zones(update, zones) == 0 || zones[0].rows < least;
}

/* Whether the best update for so many rows more is nearly as good, all the way down. Most samples
 * lie near the bottom, where a cheaper design may fit at only some numbers of rows. */
static bool serves(const void *context, int64_t more)
{
    enum { SAMPLES = 12 };
    const UpdateSearch *search = context;
    Planner *planner = search->planner;
    const Update *update = planner_best_update(planner, search->least + more);
    bool ok = can_shrink_to(update, search->least) && has_served_zones(update, search->least);
    for (int64_t i = 0; ok && i < SAMPLES; i++) {
        const int64_t rows = search->least + more * i * i / ((int64_t)SAMPLES * SAMPLES);
        ok = (double)shrink_update(planner->plan, update, rows).cost.streamed <=
             (1 + MOST_EXCESS) * (double)planner_best_update(planner, rows)->cost.streamed;
    }
    return ok;
}

/* The groups of a list are rounded, so one may gain a row as the head loses one. */
static int64_t last_that_fits(const Plan *plan, const Update *update, int64_t least)
{
    Update it = *update;
    for (it.head = least; it.design.kind == DESIGN_LISTED && it.head < update->head; it.head++)
        if (update_design_cost(&it, &plan->blocking).peak > plan->problem.budget)
            return it.head - 1;
    return update->rows;
}

static Update next_update(Planner *planner, int64_t least)
{
    const int64_t reach = min(max(least, planner->blocking->whole), planner->problem->n - least);
    const int64_t more = largest_passing(reach, serves, &(UpdateSearch){planner, least});
    const Update *update = planner_best_update(planner, least + more);
    const int64_t rows = last_that_fits(planner->plan, update, least);
    return rows < least ? shrink_update(planner->plan, planner_best_update(planner, least), least)
                        : shrink_update(planner->plan, update, rows);
}

void range_updates_choose(Planner *planner)
{
    Plan *plan = planner->plan;
    for (int64_t least = 1; least <= plan->problem.n;) {
        Update update = next_update(planner, least);
        transversal_finish(&update.design);
        APPEND(plan->updates, plan->update_count, update);
        least = update.rows + 1;
    }
}
