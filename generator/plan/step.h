/* A plan is a tree of steps. Its cost, its proof, its C and its picture are each a walk over it.
 *
 * Steps speak of ranges of indices. The problem gives three, and each step may bind another for its
 * children. Every bound in the tree is the start or the end of one of those ranges. */
#ifndef PLAN_STEP_H
#define PLAN_STEP_H

#include "kernels/kernel.h"

typedef enum {
    RANGE_N,     /* [0, N) */
    RANGE_M,     /* [0, M) */
    RANGE_DEPTH, /* the terms of the longest sum, of which there are none if alpha is 0 */
    RANGE_STAGE,
    RANGE_TRIANGLE, /* the rows of an update, */
    RANGE_TERMS,    /* and the terms that it adds */
    RANGE_HEAD,     /* its first rows, which a design covers */
    RANGE_ROWS,
    RANGE_COLUMNS,
    RANGE_TRAPEZOID, /* the rows of the first block of a strip of columns */
    RANGE_COUNT
} RangeName;

typedef struct {
    RangeName range;
    bool is_end;
} Edge;

/* From one edge up to another. Zero is empty. */
typedef struct {
    Edge first, last;
} Extent;

#define START(name) ((Edge){RANGE_##name, false})
#define END(name) ((Edge){RANGE_##name, true})
#define BETWEEN(first, last) ((Extent){first, last})
#define ALL(name) BETWEEN(START(name), END(name))

/* Which elements (i, p) of a view are there. The others are zero, and are never read. */
typedef enum {
    VIEW_GENERAL,
    VIEW_LOWER,    /* p ≤ i */
    VIEW_UPPER,    /* p ≥ i */
    VIEW_SYMMETRIC /* all, from the lower triangle */
} ViewShape;

/* An operand as a block sees it. The operand that the result replaces is seen as it is by then. */
typedef struct {
    int operand;
    bool transposed;
    ViewShape shape;
} View;

typedef enum {
    BLOCK_TILE,      /* the result at rows × columns */
    BLOCK_TRIANGLE,  /* its lower triangle on the rows, which `left` and `right` both show */
    BLOCK_TRAPEZOID, /* the same, in the columns alone, which are the first of the rows */
    BLOCK_CLIPPED,   /* a triangle that is held as a tile, since `left` and `right` differ */
    /* The result and `right` at both the rows and the terms, for all columns. The symmetric `left`
     * is streamed once at rows × terms, and serves its mirror image too. */
    BLOCK_MIRRORED,
    BLOCK_DIAGONAL /* nothing: it looks for a zero on the diagonal of `left` */
} BlockShape;

/* What the resident words start as. */
typedef enum {
    START_SCALED, /* the earlier value times beta if the terms start at 0, and else the result */
    START_RESULT, /* the result so far */
    /* Zero, though they are also a source. Each row, or column, is cleared once the panel of its
     * own number has been read. So the terms are taken from the diagonal outwards. */
    START_ZERO_ROWS,
    START_ZERO_COLUMNS,
    START_IDENTITY /* like START_ZERO_ROWS, with ones on the diagonal */
} BlockStart;

/* What is done after the terms, with the block's own columns as further terms. */
typedef enum {
    FINISH_NONE,
    FINISH_SOLVE, /* with the triangle of `right` on those columns: forward if it is lower */
    FINISH_FACTOR
} BlockFinish;

/* A kind of block: result(i, j) gains left(i, p)·right(j, p) for each term p, times alpha. The
 * kernel's PanelForm may add weights, or the same product with the two views swapped. */
typedef struct {
    const char *name; /* of its C function */
    const char *meaning;
    BlockShape shape;
    BlockStart start;
    BlockFinish finish;
    View left, right;
    bool result_transposed;
    bool subtracts;
} Block;

/* A strip of columns is a trapezoid that holds its diagonal, and then rectangles of one height. */
typedef struct {
    int64_t trapezoid_end, height;
} StripShape;

/* How a nest cuts a range into tiles, and the order in which it takes them. */
typedef struct {
    int64_t size;
    bool short_first; /* whether the tile that may be short lies at the start, and not at the end */
    bool descending;
    bool by_strip; /* the size is the height of the strip that the nest lies in */
    /* Or tiles of their own sizes, from 0: the rising ends of `count` of them. The nest takes those
     * that lie in its extent. If they are strips, each also binds RANGE_TRAPEZOID. An N that is
     * less than the last end loses the first tiles if `short_first`, and otherwise the last. */
    const int64_t *end;
    size_t count;
    const StripShape *strip;
} Tiling;

enum { MOST_PARAMETERS = 2, MOST_CHILDREN = 4 };

/* A subtree that is kept once, and is one function in C. */
typedef struct {
    const char *name, *meaning;
    RangeName parameter[MOST_PARAMETERS];
    int parameters;
    const Step *body;
    const Loops *loops; /* if it is a whole pass of the kernel: the loops that it must equal */
} Routine;

typedef enum {
    STEP_SEQUENCE, /* its children, in order */
    STEP_NEST,     /* its child, for each tile of `extent`, which it binds to `range` */
    /* Updates RANGE_TRIANGLE by RANGE_TERMS as the plan's table says for that many rows: a design
     * of `block`s on the head, this step again on each zone, and then its child on the strip. */
    STEP_DESIGN,
    STEP_BLOCK, /* makes `block` resident, streams its terms past it, finishes it and stores it */
    STEP_CALL   /* `routine`, with its parameters bound to `argument` */
} StepKind;

struct Step {
    StepKind kind;
    /* It is left out unless the size of `guard` is in [least, most]. A `most` of 0 is no guard. */
    Extent guard;
    int64_t least, most;

    const Step *child[MOST_CHILDREN];
    int children;

    RangeName range;
    Extent extent;
    Tiling tiling;
    int height; /* the most nests on a path down from here, this one included */

    const Block *block;
    Extent rows, columns, terms;

    const Routine *routine;
    Extent argument[MOST_PARAMETERS];
};

/* Owns everything in a tree. Zero is empty. */
typedef struct {
    void **item;
    size_t count;
} StepPool;

/* A copy that lasts as long as the pool. */
void *pool_keep(StepPool *pool, const void *item, size_t bytes);
void pool_free(StepPool *pool);

/* These make steps in the pool. A sequence leaves out any child that is null. */
const Step *step_sequence(StepPool *pool, const Step *first, const Step *second, const Step *third,
                          const Step *fourth);
const Step *step_nest(StepPool *pool, RangeName range, Extent extent, Tiling tiling,
                      const Step *body);
const Step *step_design(StepPool *pool, const Block *block, const Step *strip);
const Step *step_tile(StepPool *pool, const Block *block, Extent rows, Extent columns,
                      Extent terms);
const Step *step_triangle(StepPool *pool, const Block *block, Extent rows, Extent terms);
const Step *step_call(StepPool *pool, const Routine *routine, Extent first, Extent second);

/* A call of `body` as a whole pass of the kernel. */
const Step *step_pass(StepPool *pool, const char *name, const char *meaning, const Loops *loops,
                      const Step *body);

/* A nest over N that calls `body` for each RANGE_STAGE. */
const Step *step_stages(StepPool *pool, const char *meaning, Tiling stages, const Step *body);

/* `step`, where the size of `guard` is from `least` to `most`; or null if it never can be. */
const Step *step_when(StepPool *pool, Extent guard, int64_t least, int64_t most, const Step *step);

/* Whether two trees are the same, but for the numbers in their tilings. */
bool steps_are_alike(const Step *a, const Step *b);

/* Where a row that a listed tiling names lies, in a matrix of order n. */
int64_t tiling_row(const Tiling *tiling, int64_t row, int64_t n);

const char *range_name(RangeName range);

/* Whether the block's start is zero or the identity, so that it overwrites one of its sources. */
bool block_overwrites(const Block *block);

/* Whether it lies on the diagonal, and holds only what is on or below that. */
bool block_is_lower(const Block *block);

#endif
