/* A design is a family of blocks, each a set of groups of rows. A block holds the tile of every
 * pair of its groups, so no pair may lie in two blocks. templates/schedule/design.h.in lists the
 * blocks of each kind, here as in the generated code, and designs/ makes and costs them. */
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
    DESIGN_LISTED      /* the user's */
} DesignKind;

typedef struct {
    DesignKind kind;
    int64_t groups;
    int64_t k; /* the most groups in a block */
    int64_t c; /* the groups in a zone, the order of a plane, or the blocks in a list */
    FiniteField field;
    const int32_t *table; /* the line of a plane, or the blocks of a list */
    const BlockList *list;
} Design;

/* What some blocks load for each term of the sums, and the words that the largest takes. */
typedef struct {
    int64_t streamed, peak;
} Streaming;

int64_t design_blocks(const Design *design);

/* Runs of c groups, whose own pairs no block holds. */
int64_t design_zones(const Design *design);

/* Lists a block's groups in rising order, and returns how many there are: at most k. */
int64_t design_block(const Design *design, int64_t block, Member *member);

/* The first row of a group, when the groups share `rows` rows. */
int64_t design_group_start(const Design *design, int64_t rows, int64_t group);

/* The cost of one block, from its list of groups. */
Streaming design_block_cost(const Design *design, int64_t rows, const Blocking *blocking,
                            int64_t block);

const char *design_name(const Design *design);

#endif
