/* Recognises a kernel by what a nest computes. */
#ifndef REWRITE_MATCH_MATCH_H
#define REWRITE_MATCH_MATCH_H

#include "kernels/kernel.h"
#include "rewrite/match/pattern.h"

/* What the nest leaves above the diagonal of a triangular result. */
typedef enum {
    ABOVE_NOTHING,
    ABOVE_ZEROS,
    ABOVE_MIRROR, /* the mirror image of the result */
    ABOVE_OWN     /* the same sums, added to that half's own start */
} Above;

/* A pivot, or else its root, must be above this for the loops to go on. */
typedef struct {
    const Node *node;
    bool is_for_root;
} Threshold;

enum { MOST_THRESHOLDS = 8 };

/* A frame that the nest does not have has no array. */
typedef struct {
    const Kernel *kernel;
    bool transposes, is_unit;
    Type type;
    isl_pw_aff *n, *m;
    Frame operand[MOST_OPERANDS]; /* the last is the start of the result */
    Frame result;
    Frame diagonal; /* a vector that holds the result's */
    Frame centres;  /* a vector that is taken from each column of the first operand */
    Above above;
    Coefficient alpha, beta; /* of the products, and of the start */
    bool has_tests, tests_sign;
    Threshold threshold[MOST_THRESHOLDS];
    size_t threshold_count;
} Match;

/* True only if, at the sizes that are then assumed, the nest leaves exactly the kernel's terms and
 * tests only its pivots. The pool owns what the match points to. */
bool match_find(const Scop *scop, Pool *pool, unsigned line, Match *match, Refusal *refusal);

/* Whether its kernel's result is a triangle. */
static inline bool match_is_symmetric(const Match *match)
{
    return match->kernel->operand[kernel_result(match->kernel)].structure == STRUCTURE_SYMMETRIC;
}

static inline const Frame *match_start(const Match *match)
{
    return &match->operand[kernel_result(match->kernel)];
}

#endif
