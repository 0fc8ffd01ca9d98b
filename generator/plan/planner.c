#include "plan/planner.h"

#include "base/memory.h"
#include "plan/designs/transversal.h"

#include <stdlib.h>

struct Entry {
    Update update;
    char *fallback;
    bool filled, used;
};

Planner *planner_create(const Problem *problem, const Layout *layout, const Strategy *strategy,
                        Planes *planes)
{
    Planner *planner = allocate(1, sizeof *planner);
    *planner = (Planner){problem, layout, strategy, planes, allocate(64, sizeof(Entry)), 64, 0};
    return planner;
}

void planner_free(Planner *planner)
{
    for (size_t i = 0; i < planner->capacity; i++)
        free(planner->entries[i].fallback);
    free(planner->entries);
    free(planner);
}

/* The entry for `rows`, or the empty one where it belongs. */
static Entry *find_entry(const Planner *planner, int64_t rows)
{
    size_t at = (size_t)((uint64_t)rows * UINT64_C(0x9E3779B97F4A7C15) >> 32);
    for (;; at++) {
        Entry *entry = &planner->entries[at & (planner->capacity - 1)];
        if (!entry->filled || entry->update.rows == rows)
            return entry;
    }
}

static void remember(Planner *planner, Entry entry)
{
    if (2 * ++planner->count > planner->capacity) {
        Entry *old = planner->entries;
        size_t old_capacity = planner->capacity;
        planner->capacity *= 2;
        planner->entries = allocate(planner->capacity, sizeof(Entry));
        for (size_t i = 0; i < old_capacity; i++)
            if (old[i].filled)
                *find_entry(planner, old[i].update.rows) = old[i];
        free(old);
    }
    *find_entry(planner, entry.update.rows) = entry;
}

/* A named strategy has its way where the user sees it, at the top. Further down it competes with
 * square tiles, unless it is a published algorithm. */
static void consult_strategies(Search *search)
{
    const Strategy *named = search->planner->strategy;
    if (named && (search->is_top || named->published)) {
        search_consult(search, named);
        return;
    }
    for (const Strategy *const *each = strategies; *each; each++)
        if ((*each)->kernel == KERNEL_SYRK && (!named || *each == named || *each == &square_syrk))
            search_consult(search, *each);
}

Update planner_update(Planner *planner, int64_t rows)
{
    const Entry *known = find_entry(planner, rows);
    if (known->filled)
        return known->update;
    Search search = search_start(planner, rows);
    consult_strategies(&search);
    char *fallback = NULL;
    if (!search.found) {
        fallback = text_take(&search.reason);
        search_consult(&search, &square_syrk);
    }
    text_free(&search.reason);
    remember(planner, (Entry){.update = search.best, .fallback = fallback, .filled = true});
    return search.best;
}

Cost planner_stage_cost(Planner *planner, int64_t width, int64_t below)
{
    Cost cost = cost_add(nest_factor_cost(planner->layout, width),
                         nest_solve_cost(planner->layout, width, below));
    if (below == 0)
        return cost;
    Update trailing = planner_update(planner, below);
    return cost_add(cost, update_cost(&trailing, width));
}

const char *planner_fallback(const Planner *planner, int64_t rows)
{
    return find_entry(planner, rows)->fallback;
}

Update planner_use(Planner *planner, int64_t rows)
{
    Update update = planner_update(planner, rows);
    Entry *entry = find_entry(planner, rows);
    if (entry->used)
        return update;
    entry->used = true;
    transversal_finish(&entry->update.design);
    Zones zones[MOST_ZONE_SIZES];
    for (int i = update_zones(&update, zones); i-- > 0;)
        planner_use(planner, zones[i].rows);
    return update;
}

static int compare_updates(const void *left, const void *right)
{
    int64_t a = ((const Update *)left)->rows, b = ((const Update *)right)->rows;
    return (a > b) - (a < b);
}

Update *planner_used(const Planner *planner, size_t *count)
{
    Update *updates = allocate(planner->count, sizeof *updates);
    *count = 0;
    for (size_t i = 0; i < planner->capacity; i++)
        if (planner->entries[i].used)
            updates[(*count)++] = planner->entries[i].update;
    qsort(updates, *count, sizeof *updates, compare_updates);
    return updates;
}
