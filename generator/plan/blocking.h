/* The sizes of panels and tiles, the method that multiplies them, and so how many words a block
 * takes.
 *
 * A block holds its resident part of the result, without padding, and the panel that is streaming
 * past it. */
#ifndef PLAN_BLOCKING_H
#define PLAN_BLOCKING_H

#include "kernels/kernel.h"

/* Below this budget, even a narrow panel costs more than packing gains. */
enum { LEAST_PACKED_BUDGET = 2048 };

typedef enum {
    METHOD_COLUMNS, /* the panel is one column */
    METHOD_PACKED,  /* it is read, and then packed in slivers of rows */
    METHOD_DIRECT   /* every operand is resident: see plan/direct.h */
} Method;

typedef enum {
    DIRECT_LOOPS,
    DIRECT_SCALARS,
    DIRECT_SQUARES,
    DIRECT_REGISTER_TILES,
    DIRECT_DOTS
} DirectWay;

/* The choices of METHOD_DIRECT. */
typedef struct {
    DirectWay way;
    bool straight;      /* every loop is unrolled */
    bool far;           /* the result is beyond a core's own caches, and is prefetched */
    bool across;        /* a batch has a problem in each lane */
    bool right_looking; /* a solve's triangle is beyond every cache, and is read along its lines */
    bool shared;        /* among threads */
    int64_t cached;     /* the packed words that may stay in a core's second cache */
    int64_t band, slab; /* the slivers that stay in a core's second cache, and in its first */
    int64_t inverses;   /* the words at the start of the scratch that hold those of a diagonal */
    int64_t mirror;     /* or those that hold a packed half of a symmetric matrix */
    int64_t scratch;    /* for packed copies, at the start of the workspace */
    int64_t words;      /* with the operands, which follow it */
} Direct;

enum { PANEL_PARTS = 6 };

typedef struct {
    Method method;
    PanelForm form;
    int64_t panel;    /* columns streamed at a time */
    int64_t copies;   /* of the panel that are held whole, over all ranks */
    int64_t buffered; /* the copies that only pass through a buffer, in PANEL_PARTS parts */
    int64_t lanes;    /* words in a vector */
    int64_t sliver;   /* rows packed together, to which a panel's rows are padded */
    int64_t lines;    /* the register tile's height, which divides a sliver */
    int64_t across;   /* its width, in slivers */
    int64_t tile;     /* t, the side of a square tile */
    int64_t whole;    /* the side of the largest triangle that is resident whole */
    int64_t piece;    /* the length of the lines that a mirrored block streams, `panel` at a time */
    Direct direct;
    bool on_ranks; /* they share each block, which can then have no holes */
} Blocking;

/* Fails if the budget holds no block at all. */
bool blocking_choose(const Problem *problem, Blocking *blocking, Error *error);

/* The budget in which panels of one column may move as few words as the default ones do in S. */
int64_t blocking_reference_budget(const Problem *problem);

/* The limits of a default panel that is packed. A wider one is no faster. */
int64_t blocking_narrowest_panel(const Problem *problem);
int64_t blocking_widest_panel(const Problem *problem);

/* With panels of about `panel` columns. Its tile is 0 if none fits. */
Blocking blocking_near(const Problem *problem, int64_t panel);

/* For a rank, which always packs. Its tile may be 0. */
Blocking blocking_for_rank(const Problem *problem);

/* The same, with the largest tile and triangle that fit the problem's budget. */
Blocking blocking_with_sides(const Problem *problem, Blocking blocking);

/* The same, but its panel arrives whole, and is held twice. Its tile may be 0. */
Blocking blocking_without_buffer(const Problem *problem, Blocking blocking);

/* A block of `resident` words that streams `rows` rows. */
int64_t blocking_block_words(const Blocking *blocking, int64_t resident, int64_t rows);

int64_t blocking_triangle_words(const Blocking *blocking, int64_t side);

/* Its rows start on a sliver of their own, so that they can be solved a sliver at a time. */
int64_t blocking_tile_words(const Blocking *blocking, int64_t height, int64_t width);

/* A triangle that is held as a tile. */
int64_t blocking_clipped_words(const Blocking *blocking, int64_t side);

/* So many rows of two operands, and the piece of a third that streams past them. */
int64_t blocking_mirrored_words(const Blocking *blocking, int64_t rows, int64_t columns);

/* The words that some blocks load for each term, if they stream so many rows in all. */
static inline int64_t blocking_streamed(const Blocking *blocking, int64_t rows, int64_t blocks)
{
    return (blocking->form == PANEL_PAIRED ? 2 * rows : rows) +
           (blocking->form == PANEL_WEIGHTED ? blocks : 0);
}

/* A triangle block of `rows` rows in `k` groups of nearly equal size, with one diagonal tile
 * of side `diagonal`, which may be 0. */
int64_t blocking_groups_words(const Blocking *blocking, int64_t rows, int64_t k, int64_t diagonal);

#endif
