/* A design is a family of blocks, each a set of groups of rows. A block holds the tile of every
 * pair of its groups, so no pair may lie in two blocks. */
#ifndef PLAN_DESIGN_H
#define PLAN_DESIGN_H

#include "plan/layout.h"

typedef enum {
    DESIGN_NONE,
    /* The paper's: k zones of c groups. Block (i, j) takes group j of zone 0, and group
     * i + j(u - 1) mod c of each other zone u. Its number is i·c + j. */
    DESIGN_CYCLIC
} DesignKind;

typedef struct {
    DesignKind kind;
    int64_t groups, blocks;
    int64_t k;     /* the most groups in a block */
    int64_t zones; /* runs of c groups, whose own pairs no block holds */
    int64_t c;
} Design;

/* What a part of a plan costs for each column of A, and the words that its largest block takes. */
typedef struct {
    int64_t streamed, peak;
} Streaming;

Design design_cyclic(int64_t k, int64_t c);

/* The paper's condition for the cyclic design: c ≥ k - 1, and c coprime with 2, ..., k - 2. */
bool design_cyclic_is_valid(int64_t k, int64_t c);

/* The nearest valid c that is at least, or at most, the one given; 0 if there is none. */
int64_t design_cyclic_above(int64_t k, int64_t c);
int64_t design_cyclic_below(int64_t k, int64_t c);

/* The group that `block` takes from `zone`. */
int64_t design_member(const Design *design, int64_t block, int64_t zone);

/* The cost of the blocks alone, when the groups share `rows` rows. */
Streaming design_cost(const Design *design, int64_t rows, const Layout *layout);

#endif
