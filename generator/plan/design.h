/* A design is a family of blocks, each a set of groups of rows. A block holds the tile of every
 * pair of its groups, but for its holes, and just one block may hold each.
 * templates/schedule/design.h.in lists the blocks of each kind, here as in the generated code, and
 * designs/ makes and costs them. */
#ifndef PLAN_DESIGN_H
#define PLAN_DESIGN_H

#include "plan/blocking.h"
#include "plan/designs/field.h"

typedef enum {
    DESIGN_NONE,
    DESIGN_CYCLIC,     /* the paper's: k zones of c groups, and c² blocks between them */
    DESIGN_FIELD,      /* the same in GF(c) */
    DESIGN_PROJECTIVE, /* the plane of order c */
    DESIGN_AFFINE,     /* that plane without one line and its points */
    DESIGN_LISTED      /* the user's, or one of the catalogue */
} DesignKind;

typedef struct {
    DesignKind kind;
    int64_t groups;
    int64_t k; /* the most groups in a block */
    int64_t c; /* the groups in a zone, the order of a plane, or the blocks in a list */
    FiniteField field;
    const int32_t *table; /* the line of a plane, or the blocks of a list */
    const BlockList *list;
    /* If not 0, a transversal design's last zone has `heavy` rows, and `apex` more follow it. Each
     * other zone is one block with those, and the two together are a smaller update. */
    int64_t heavy, apex;
} Design;

typedef struct {
    int64_t first, count;
    bool diagonal; /* whether the block holds the group's own triangle */
} RowGroup;

/* The first rows of two groups of a block, whose tile it does not hold. */
typedef struct {
    int64_t later, earlier;
} Hole;

/* What some blocks load for each term of the sums, and the words that the largest takes. */
typedef struct {
    int64_t streamed, peak;
} Streaming;

int64_t design_blocks(const Design *design);

/* Runs of c groups, whose own pairs no block holds. */
int64_t design_zones(const Design *design);

/* In the rest, the groups share the first `rows` rows. */
int64_t design_group_start(const Design *design, int64_t rows, int64_t group);

/* The first row of a zone, or the end of the last. */
int64_t design_zone_start(const Design *design, int64_t rows, int64_t zone);

/* Lists a block's groups that have rows, in rising order, and returns how many: at most k. */
int64_t design_block(const Design *design, int64_t rows, int64_t block, RowGroup *group);

/* Likewise for its holes, which the caller frees. */
size_t design_holes(const Design *design, int64_t rows, int64_t block, Hole **hole);

/* The cost of one block, from its list of groups. */
Streaming design_block_cost(const Design *design, int64_t rows, const Blocking *blocking,
                            int64_t block);

const char *design_name(const Design *design);

#endif
