/* A strategy is a named way to schedule a kernel. Each has a file in strategies/, and a line in
 * the list in strategy.c. It only chooses: costs, proofs and code follow from the plan. */
#ifndef PLAN_STRATEGY_H
#define PLAN_STRATEGY_H

#include "plan/search.h"

/* The widths of Cholesky's stages, in order. They sum to n. */
typedef struct {
    int64_t *width;
    size_t count;
} Widths;

enum { TAKES_K = 1, TAKES_C = 2, TAKES_BLOCK = 4, TAKES_BLOCKS = 8 };

struct Strategy {
    const char *name;
    Kernel kernel;
    int takes;      /* the overrides that it obeys */
    bool published; /* followed to the letter, even where square tiles would be cheaper */
    bool implied;   /* what `auto` becomes when the user overrides it */

    /* Optional: refuse overrides that make no sense for the problem; change the layout. */
    bool (*check)(const Problem *problem, Error *error);
    void (*adjust)(const Problem *problem, Layout *layout);

    /* SYRK: calls search_offer for each candidate, or search_decline. */
    void (*propose)(Search *search);

    /* Cholesky: chooses the stages. `updates` plans their updates; null takes the best of all. */
    void (*split)(Planner *planner, Widths *widths);
    const Strategy *updates;
};

extern const Strategy square_syrk, tbs, tiled, plane, own_blocks, square_cholesky, lbc, staged;

/* Ends with null. Of two that cost the same, the earlier is chosen. */
extern const Strategy *const strategies[];

/* Finds the strategy that `problem` names, or null for `auto`, and checks its overrides. */
bool strategy_select(const Problem *problem, const Strategy **strategy, Error *error);

#endif
