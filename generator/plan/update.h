/* An update adds a product of a source with itself to a triangle of the result. It is the whole of
 * SYRK, and most of the work of Cholesky and of the inverse.
 *
 * Its first `head` rows are cut into groups, and a design covers the pairs of groups with triangle
 * blocks. What the design leaves along the diagonal are its zones, each a smaller update. The rows
 * after the head are the strip, which square tiles cover. Square tiles alone have no head. */
#ifndef PLAN_UPDATE_H
#define PLAN_UPDATE_H

#include "plan/design.h"

typedef struct {
    int64_t rows;
    int64_t head;
    Design design;
    const char *strategy; /* the name of the one that proposed it */
    Streaming cost;       /* zones and strip included */
} Update;

/* `count` zones of `rows` rows each, one after the other from row `top` of the update. */
typedef struct {
    int64_t rows, count, top;
} Zones;

enum { MOST_ZONE_SIZES = 3 };

int64_t update_group_start(const Update *update, int64_t group);

int64_t update_zone_start(const Update *update, int64_t zone);
int64_t update_zone_rows(const Update *update, int64_t zone);

/* Lists the zones that are not empty, by size. Returns how many sizes there are. */
int update_zones(const Update *update, Zones zones[MOST_ZONE_SIZES]);

/* Of the design's blocks alone. */
Streaming update_design_cost(const Update *update, const Blocking *blocking);

#endif
