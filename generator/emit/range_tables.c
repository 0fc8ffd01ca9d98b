#include "emit/range_tables.h"

#include "base/memory.h"
#include "emit/tables.h"
#include "plan/ranges.h"
#include "plan/usage.h"

#include <stdlib.h>

/* The nests under an update follow from the blocking, which all ranges share. */
static void list_nests(const Step *step, StepSet *nests)
{
    if (step->kind == STEP_DESIGN)
        return;
    if (step->kind == STEP_NEST && !step->tiling.by_strip)
        APPEND(nests->at, nests->count, step);
    if (step->routine)
        list_nests(step->routine->body, nests);
    for (int i = 0; i < step->children; i++)
        list_nests(step->child[i], nests);
}

int range_tiling_number(const Step *root, const Step *nest)
{
    StepSet nests = {0};
    list_nests(root, &nests);
    int number = (int)nests.count - 1;
    while (number >= 0 && nests.at[number] != nest)
        number--;
    free(nests.at);
    return number;
}

typedef struct {
    Text plans, tilings, listed;
    size_t tiling_count, listed_count;
} RangeTables;

static void add_tiling(RangeTables *tables, const Tiling *tiling)
{
    table_add(&tables->tilings, 1,
              string_format("{%" PRId64 ", %zu, %zu}", tiling->size,
                            tiling->count ? tables->listed_count : 0, tiling->count));
    tables->tiling_count++;
    tables->listed_count += tiling->count;
    for (size_t i = 0; i < tiling->count; i++) {
        const StripShape shape = tiling->strip ? tiling->strip[i] : (StripShape){0};
        table_add(&tables->listed, 1,
                  string_format("{%" PRId64 ", %" PRId64 ", %" PRId64 "}", tiling->end[i],
                                shape.trapezoid_end, shape.height));
    }
}

static void add_range(RangeTables *tables, const Ranges *ranges, size_t index)
{
    StepSet nests = {0};
    table_add(&tables->plans, 1,
              string_format("{%" PRId64 ", %zu, %zu}", ranges->plan[index]->problem.n,
                            ranges_first_alike(ranges, index), tables->tiling_count));
    list_nests(ranges->plan[index]->root, &nests);
    for (size_t i = 0; i < nests.count; i++)
        add_tiling(tables, &nests.at[i]->tiling);
    free(nests.at);
}

void bind_range_tables(Bindings *bindings, const Plan *plan)
{
    RangeTables tables = {0};
    for (size_t i = 0; i < plan->ranges->count; i++)
        add_range(&tables, plan->ranges, i);
    bind_table(bindings, "plans", &tables.plans);
    bind_table(bindings, "tilings", &tables.tilings);
    bind_table(bindings, "listed_tiles", &tables.listed);
}
