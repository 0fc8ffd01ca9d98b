/* The plan: the one description from which cost, proof, code and pictures are all derived. */
#ifndef PLAN_PLAN_H
#define PLAN_PLAN_H

#include "plan/cost.h"
#include "plan/designs/catalogue.h"
#include "plan/designs/singer.h"

typedef struct Distribution Distribution;
typedef struct Plan Plan;

/* What a plan for -n any has in the place of a tree: see plan/ranges.h. */
typedef struct {
    Plan *direct; /* for the smallest N; or null */
    Plan **plan;  /* by rising N */
    size_t count;
    const Step *design; /* the step that runs an update, or null */
} Ranges;

struct Plan {
    Problem problem;
    Blocking blocking;
    const char *schedule; /* the name of the one chosen */
    char *fallback;       /* where the one asked for gave way to square tiles and why, or null */
    const Step *root;     /* a sequence of the kernel's passes, after any check of a divisor */
    StepPool pool;
    /* What a STEP_DESIGN does for each number of rows that it meets, by rising rows. Equal subtrees
     * are so kept once, here as in the generated code. */
    Update *updates;
    size_t update_count;
    Planes planes;       /* owns the lines of their designs, */
    Catalogue catalogue; /* and their lists */
    Cost cost;
    Distribution *distribution; /* among ranks, or null; one allocation */
    Ranges *ranges;             /* or null */
};

void plan_free(Plan *plan);

/* Loads and stores. */
int64_t plan_moved(const Plan *plan);

/* Whether each word of the result is stored just once. */
bool plan_stores_once(const Plan *plan);

/* Null if the plan has no update of that many rows. With ranges, it is the least that has as many.
 */
const Update *plan_update(const Plan *plan, int64_t rows);

/* The update of all N rows, or null. */
const Update *plan_top_update(const Plan *plan);

/* A walk that finds the plan's updates. The caller sets the rest. */
Walk plan_walker(const Plan *plan);

/* Walks the root, or one of its passes, as Walk.samples describes. */
void plan_walk_samples(const Plan *plan, const Step *step, bool (*visit)(void *, const Visit *),
                       void *context);

/* Gives the visitor every step that has work, with every shape that it has, and each update once.
 * The weights mean nothing. */
void plan_walk_distinct(const Plan *plan, const Walk *visitor);

#endif
