#include "plan/update.h"

#include "base/integer.h"
#include "plan/designs/listed.h"
#include "plan/designs/plane.h"
#include "plan/designs/transversal.h"

int64_t update_group_start(const Update *update, int64_t group)
{
    return design_group_start(&update->design, update->head, group);
}

int64_t update_zone_start(const Update *update, int64_t zone)
{
    return design_zone_start(&update->design, update->head, zone);
}

int64_t update_zone_rows(const Update *update, int64_t zone)
{
    return update_zone_start(update, zone + 1) - update_zone_start(update, zone);
}

int update_zones(const Update *update, Zones zones[MOST_ZONE_SIZES])
{
    const Design *design = &update->design;
    const int64_t all = design_zones(design);
    if (all == 0)
        return 0;
    /* Zones of larger groups, then at most one of both kinds, then zones of smaller groups. */
    int64_t larger = all > 1 ? update->head % design->groups : 0;
    int64_t edges[] = {0, larger / design->c, ceil_div(larger, design->c), all};
    int sizes = 0;
    for (int i = 0; i < MOST_ZONE_SIZES; i++)
        if (edges[i] < edges[i + 1] && update_zone_rows(update, edges[i]) > 0)
            zones[sizes++] = (Zones){update_zone_rows(update, edges[i]), edges[i + 1] - edges[i],
                                     update_zone_start(update, edges[i])};
    return sizes;
}

Streaming update_design_cost(const Update *update, const Blocking *blocking)
{
    static Streaming (*const cost[])(const Design *, int64_t,
                                     const Blocking *) = {[DESIGN_CYCLIC] = transversal_cost,
                                                          [DESIGN_FIELD] = transversal_cost,
                                                          [DESIGN_PROJECTIVE] = plane_cost,
                                                          [DESIGN_AFFINE] = plane_cost,
                                                          [DESIGN_LISTED] = listed_cost};
    const Design *design = &update->design;
    return cost[design->kind] ? cost[design->kind](design, update->head, blocking) : (Streaming){0};
}
