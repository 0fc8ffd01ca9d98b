/* Which rank owns which tile, by a symmetric pattern that repeats. For generated code.
 *
 * Rows of tiles fall into classes, in turn. Each pair of classes lies in one block of a design, and
 * each block is a rank. A tile between two rows of one class could go to any block of that class
 * without more traffic, so those blocks take turns. */
#ifndef TG_PATTERN_H
#define TG_PATTERN_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    /* `order` classes, and a block for each pair. Any rank left over takes the tiles within one or
     * two classes. */
    TG_PAIRS,
    /* The near-pencil on four ranks. Ranks 0 to 2 each hold the hub, which is classes 0 and 1, and
     * one class of the rim. Rank 3 holds the rim, which is classes 2 to 4. */
    TG_PENCIL,
    /* The planes of that order. Each block is a shift of `line`; the affine plane lacks `line`. */
    TG_PROJECTIVE,
    TG_AFFINE
} tg_family;

typedef struct {
    tg_family family;
    int32_t order, ranks;
    const int32_t *line;
    /* The rest is set by tg_pattern_open. */
    int32_t classes, points;
    int32_t *point; /* of each class */
    int32_t *ahead; /* for each difference, the point of `line` that is so far ahead of another */
} tg_pattern;

enum { TG_PENCIL_HUB = 2, TG_PENCIL_RIM = 3 };

/* False if memory has run out. Close it either way. */
bool tg_pattern_open(tg_pattern *pattern);
void tg_pattern_close(tg_pattern *pattern);

/* Of the tile between rows i and j, in either order. */
int32_t tg_pattern_owner(const tg_pattern *pattern, int32_t i, int32_t j);

/* Two classes are kin if the tiles between them go to several ranks in turn: a class and itself,
 * and those of the pencil's hub. This is the least of a class's kin. Any other pair has one owner.
 */
static inline int32_t tg_pattern_kin(const tg_pattern *pattern, int32_t a)
{
    return pattern->family == TG_PENCIL && a < TG_PENCIL_HUB ? 0 : a;
}

/* The owners for row i and each j below `count`. */
void tg_pattern_row(const tg_pattern *pattern, int32_t i, int32_t count, int32_t *owner);

#endif
