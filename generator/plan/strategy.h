/* A strategy is a named way to schedule a kernel. It only chooses: costs, proofs and code follow
 * from the tree that the kernel builds with its choices. */
#ifndef PLAN_STRATEGY_H
#define PLAN_STRATEGY_H

#include "base/integer.h"
#include "plan/search.h"

/* The choice of stages for a triangle of problem->n rows. Each stage takes some rows off the
 * triangle, and updates the rest. */
typedef struct {
    const Problem *problem;
    const Blocking *blocking;
    Planner *planner;
    /* The words that a stage moves, or any number from `enough` up if it is no less than that. */
    Wide (*cost)(Planner *planner, int64_t width, int64_t rest, Wide enough);
    int64_t *width; /* the strategy's answer, from the whole triangle down; they sum to n */
    size_t count;
} Staging;

enum { TAKES_K = 1, TAKES_C = 2, TAKES_BLOCK = 4, TAKES_BLOCKS = 8 };

struct Strategy {
    const char *name;
    int takes;      /* the overrides that it obeys */
    bool published; /* followed to the letter, even where square tiles would be cheaper */
    bool implied;   /* what `auto` becomes when the user overrides it */

    /* Optional: refuse overrides that make no sense for the problem; change the blocking. */
    bool (*check)(const Problem *problem, Error *error);
    void (*adjust)(const Problem *problem, Blocking *blocking);

    /* Optional: says why it does not apply, or gives null. */
    const char *(*objection)(const Problem *problem, const Blocking *blocking);

    const Strategy *supersedes; /* one that `auto` need not try where this applies, or null */

    /* For an update: calls search_offer for each candidate, or search_decline. */
    void (*propose)(Search *search);

    /* For stages: chooses them. `updates` plans their updates; null takes the best of all. */
    void (*split)(Staging *staging);
    const Strategy *updates;
};

/* Finds the strategy that `problem` names, or null for `auto`, and checks its overrides. */
bool strategy_select(const Problem *problem, const Strategy **strategy, Error *error);

#endif
