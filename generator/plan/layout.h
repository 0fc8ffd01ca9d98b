/* How fast memory is laid out, and so how many words a block takes.
 *
 * A block holds its resident part of the result, without padding, and the panel that is streaming
 * past it. */
#ifndef PLAN_LAYOUT_H
#define PLAN_LAYOUT_H

#include "problem/problem.h"

typedef enum {
    METHOD_COLUMNS, /* the panel is one column */
    METHOD_PACKED,  /* it is held twice: as it was read, and packed in slivers of rows */
    METHOD_DOTS     /* it is used as it was read, with vectors along its few long rows */
} Method;

typedef struct {
    Method method;
    int64_t panel;  /* columns streamed at a time */
    int64_t copies; /* of the panel, over all ranks */
    int64_t lanes;  /* words in a vector */
    int64_t sliver; /* rows packed together, to which a panel's rows are padded */
    int64_t lines;  /* the register tile's height, which divides a sliver */
    int64_t across; /* its width, in slivers */
    int64_t tile;   /* t, the side of a square tile */
    int64_t whole;  /* the side of the largest triangle that is resident whole */
} Layout;

/* Fails if the budget holds no block at all. */
bool layout_choose(const Problem *problem, Layout *layout, Error *error);

/* The panel past which a wider one is no faster. */
int64_t layout_widest_panel(const Problem *problem);

/* With panels of about `panel` columns. Its tile is 0 if none fits. */
Layout layout_near(const Problem *problem, int64_t panel);

/* For a rank, which always packs. Its tile may be 0. */
Layout layout_for_rank(const Problem *problem);

/* The same, with the largest tile and triangle that fit the problem's budget. */
Layout layout_with_sides(const Problem *problem, Layout layout);

/* A block of `resident` words that streams `rows` rows. */
int64_t layout_block_words(const Layout *layout, int64_t resident, int64_t rows);

int64_t layout_triangle_words(const Layout *layout, int64_t side);

/* Its rows start on a sliver of their own, so that they can be solved a sliver at a time. */
int64_t layout_tile_words(const Layout *layout, int64_t height, int64_t width);

/* A triangle block of `rows` rows in `k` groups of nearly equal size, with one diagonal tile
 * of side `diagonal`, which may be 0. */
int64_t layout_groups_words(const Layout *layout, int64_t rows, int64_t k, int64_t diagonal);

#endif
