/* A design is a family of blocks, each a set of groups of rows. A block holds the tile of every
 * pair of its groups, so no pair may lie in two blocks. Each kind has a file in designs/. */
#ifndef PLAN_DESIGN_H
#define PLAN_DESIGN_H

#include "plan/field.h"
#include "plan/layout.h"

typedef enum {
    DESIGN_NONE,
    /* The paper's: k zones of c groups. Block (i, j) takes group j of zone 0, and group
     * i + j(u - 1) mod c of each other zone u. Its number is i·c + j. */
    DESIGN_CYCLIC,
    /* The same in GF(c): group j of zone 0, i of zone 1, and i + j·x^(u - 2) of zone u. */
    DESIGN_FIELD,
    /* The plane of order c. Block t is `line` shifted by t, and holds the diagonal tile of t. */
    DESIGN_PROJECTIVE,
    /* That plane without `line` and its points. Block t is `line` shifted by t + 1. */
    DESIGN_AFFINE,
    /* The user's. */
    DESIGN_LISTED
} DesignKind;

typedef struct {
    DesignKind kind;
    int64_t groups, blocks;
    int64_t k;     /* the most groups in a block */
    int64_t zones; /* runs of c groups, whose own pairs no block holds */
    int64_t c;
    FiniteField field;
    const int64_t *line;
    const BlockList *list;
} Design;

/* What a part of a plan costs for each column of A, and the words that its largest block takes. */
typedef struct {
    int64_t streamed, peak;
} Streaming;

/* Lists a block's groups in rising order, and returns how many there are: at most k. */
int64_t design_block(const Design *design, int64_t block, Member *member);

/* The cost of the blocks alone, when the groups share `rows` rows. */
Streaming design_cost(const Design *design, int64_t rows, const Layout *layout);

/* The first row of a group. Groups differ by at most one row, and the larger come first. */
int64_t design_group_start(const Design *design, int64_t rows, int64_t group);

/* The cost of one block, from its list of groups. */
Streaming design_block_cost(const Design *design, int64_t rows, const Layout *layout,
                            int64_t block);

const char *design_name(const Design *design);

#endif
