/* How fast memory is laid out, and so how many words a block takes.
 *
 * A block holds its resident part of the result, without padding, and the panel that is streaming
 * past it. A panel of one column is a plain vector. A wider one is held twice: as it was read, and
 * packed into slivers of rows for the micro-kernel. */
#ifndef PLAN_LAYOUT_H
#define PLAN_LAYOUT_H

#include "problem/problem.h"

typedef struct {
    int64_t panel;  /* columns streamed at a time */
    int64_t lanes;  /* words in a vector */
    int64_t sliver; /* the register tile's width, to which a panel's rows are padded */
    int64_t lines;  /* the register tile's height, which divides its width */
    int64_t tile;   /* t, the side of a square tile */
    int64_t whole;  /* the side of the largest triangle that is resident whole */
} Layout;

/* Fails if the budget holds no block at all. */
bool layout_choose(const Problem *problem, Layout *layout, Error *error);

/* A block of `resident` words that streams `rows` rows. */
int64_t layout_block_words(const Layout *layout, int64_t resident, int64_t rows);

int64_t layout_triangle_words(const Layout *layout, int64_t side);

/* Its rows start on a sliver of their own, so that they can be solved a sliver at a time. */
int64_t layout_tile_words(const Layout *layout, int64_t height, int64_t width);

/* A triangle block of `rows` rows in `k` groups of nearly equal size, without diagonal tiles. */
int64_t layout_groups_words(const Layout *layout, int64_t rows, int64_t k);

#endif
