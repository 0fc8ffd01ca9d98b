#include "tg_pattern.h"

#include "tg_kernel.h"

#include <stdlib.h>

static int32_t difference(const tg_pattern *pattern, int64_t a, int64_t b)
{
    return (int32_t)(a >= b ? a - b : a - b + pattern->points);
}

TG_SHARED bool tg_pattern_open(tg_pattern *pattern)
{
    const int32_t c = pattern->order, removed = pattern->family == TG_AFFINE ? c + 1 : 0;
    const int32_t *line = pattern->line;
    pattern->point = NULL;
    pattern->classes = pattern->family == TG_PENCIL ? TG_PENCIL_HUB + TG_PENCIL_RIM : c;
    if (pattern->family == TG_PAIRS || pattern->family == TG_PENCIL)
        return true;
    pattern->points = c * c + c + 1;
    pattern->classes = pattern->points - removed;
    pattern->point = calloc(2 * (size_t)pattern->points, sizeof *pattern->point);
    if (!pattern->point)
        return false;
    pattern->ahead = pattern->point + pattern->points;
    for (int32_t u = 0; u <= c; u++)
        for (int32_t v = 0; v <= c; v++)
            pattern->ahead[difference(pattern, line[u], line[v])] = (int32_t)line[u];
    for (int32_t point = 0, gone = 0; point < pattern->points; point++) {
        if (gone < removed && line[gone] == point)
            gone++;
        else
            pattern->point[point - gone] = point;
    }
    return true;
}

TG_SHARED void tg_pattern_close(tg_pattern *pattern)
{
    free(pattern->point);
    pattern->point = NULL;
}

/* The block in which class a is the image of that point of the line. */
static int32_t shifted_block(const tg_pattern *pattern, int32_t a, int64_t point)
{
    return difference(pattern, pattern->point[a], point) - (pattern->family == TG_AFFINE);
}

static int32_t between(const tg_pattern *pattern, int32_t a, int32_t b)
{
    if (pattern->family == TG_PAIRS)
        return a > b ? a * (a - 1) / 2 + b : b * (b - 1) / 2 + a;
    return shifted_block(pattern, a,
                         pattern->ahead[difference(pattern, pattern->point[a], pattern->point[b])]);
}

static int32_t within(const tg_pattern *pattern, int32_t a, int64_t turn)
{
    const int32_t order = pattern->order;
    if (pattern->family != TG_PAIRS)
        return shifted_block(pattern, a, pattern->line[turn % (order + 1)]);
    const int32_t pairs = order * (order - 1) / 2, spare = pattern->ranks - pairs;
    if (a < 2 * spare)
        return pairs + a % spare;
    return between(pattern, a, (int32_t)((a + 1 + turn % (order - 1)) % order));
}

static int32_t in_pencil(int32_t a, int32_t b, int32_t turn)
{
    if (a < TG_PENCIL_HUB && b < TG_PENCIL_HUB)
        return turn % TG_PENCIL_RIM;
    if (a < TG_PENCIL_HUB || b < TG_PENCIL_HUB || a == b)
        return (a > b ? a : b) - TG_PENCIL_HUB;
    return TG_PENCIL_RIM;
}

TG_SHARED int32_t tg_pattern_owner(const tg_pattern *pattern, int32_t i, int32_t j)
{
    const int32_t classes = pattern->classes, a = i % classes, b = j % classes;
    if (pattern->family == TG_PENCIL)
        return in_pencil(a, b, i + j);
    if (a != b)
        return between(pattern, a, b);
    const int64_t x = tg_max(i, j) / classes, y = tg_min(i, j) / classes;
    return within(pattern, a, x * (x + 1) / 2 + y);
}

TG_SHARED void tg_pattern_row(const tg_pattern *pattern, int32_t i, int32_t count, int32_t *owner)
{
    const int32_t classes = pattern->classes, own = i % classes;
    if (pattern->family == TG_PENCIL) {
        for (int32_t j = 0; j < count; j++)
            owner[j] = tg_pattern_owner(pattern, i, j);
        return;
    }
    for (int32_t j = 0; j < classes && j < count; j++)
        owner[j] = j == own ? 0 : between(pattern, own, j);
    for (int32_t j = classes; j < count; j++)
        owner[j] = owner[j - classes];
    for (int32_t j = own; j < count; j += classes)
        owner[j] = tg_pattern_owner(pattern, i, j);
}
