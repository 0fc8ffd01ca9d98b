#include "plan/designs/plane.h"

#include "base/integer.h"
#include "base/memory.h"

#include <stdlib.h>

Design plane_design(DesignKind kind, int64_t order)
{
    int64_t points = order * order + order + 1;
    if (kind == DESIGN_AFFINE)
        return (Design){.kind = kind, .groups = order * order, .k = order, .c = order};
    return (Design){.kind = kind, .groups = points, .k = order + 1, .c = order};
}

int64_t plane_points(const Design *design)
{
    return design->c * design->c + design->c + 1;
}

/* How many points of the line, from its start, the design leaves out. */
static int64_t removed_count(const Design *design)
{
    return design->kind == DESIGN_AFFINE ? design->c + 1 : 0;
}

int64_t plane_even_words(const Design *design, int64_t b, const Blocking *blocking)
{
    return blocking_groups_words(blocking, design->k * b, design->k, b);
}

/* For each shift, how many of its groups are among the points below `edge`. The caller frees it. */
static int16_t *count_below(const Design *design, int64_t edge)
{
    int64_t points = plane_points(design);
    int16_t *count = allocate((size_t)points + 1, sizeof *count);
    for (int64_t u = 0; u <= design->c; u++) {
        int64_t enters = points - design->table[u], leaves = (enters + edge) % points;
        count[0] = (int16_t)(count[0] + (design->table[u] < edge));
        count[enters]++;
        count[leaves ? leaves : points]--;
    }
    for (int64_t shift = 1; shift < points; shift++)
        count[shift] = (int16_t)(count[shift] + count[shift - 1]);
    for (int64_t gone = 0; gone < removed_count(design) && design->table[gone] < edge; gone++)
        for (int64_t u = 0; u <= design->c; u++)
            count[(design->table[gone] - design->table[u] + points) % points]--;
    return count;
}

/* Every group lies in c + 1 blocks. Those differ in their number of larger groups, and in their
 * diagonal tile: none, smaller or larger. */
Streaming plane_cost(const Design *design, int64_t rows, const Blocking *blocking)
{
    int64_t b = rows / design->groups, edge = rows % design->groups, most[3] = {-1, -1, -1};
    for (int64_t u = 0; u < removed_count(design); u++)
        edge += design->table[u] < edge;
    int16_t *larger = count_below(design, edge);
    for (int64_t shift = 0, gone = 0, points = plane_points(design); shift < points; shift++) {
        bool removed = gone < removed_count(design) && design->table[gone] == shift;
        int tile = removed ? 0 : 1 + (shift < edge);
        gone += removed;
        if (!removed || shift > 0)
            most[tile] = max(most[tile], larger[shift]);
    }
    free(larger);
    Streaming cost = {blocking_streamed(blocking, (design->c + 1) * rows, design_blocks(design)),
                      0};
    for (int tile = 0; tile < 3; tile++)
        if (most[tile] >= 0)
            cost.peak = max(cost.peak, blocking_groups_words(blocking, design->k * b + most[tile],
                                                             design->k, tile ? b + tile - 1 : 0));
    return cost;
}
