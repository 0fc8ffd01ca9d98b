/* The plan: the one description from which cost, proof and code are all derived.
 *
 * SYRK is one update. Cholesky is a list of stages, each of which ends in an update. An update's
 * zones are updates again, so the plan is a tree. Equal subtrees are kept once: an update is found
 * by its number of rows, here as in the generated code. */
#ifndef PLAN_PLAN_H
#define PLAN_PLAN_H

#include "plan/nest.h"
#include "plan/singer.h"
#include "plan/update.h"

/* Finishes columns [first, last), and subtracts them from the triangle after them. */
typedef struct {
    int64_t first, last;
} Stage;

typedef struct Sharing Sharing;

typedef struct {
    Problem problem;
    Layout layout;
    const char *schedule; /* the name of the one chosen */
    char *fallback;       /* where the one asked for gave way to square tiles and why, or null */
    Stage *stages;
    size_t stage_count;
    Update *updates; /* by rising number of rows */
    size_t update_count;
    Planes planes; /* owns the lines of their designs */
    char *strip_nest, *stage_nest;
    int64_t breadth; /* of a solve: the right-hand sides in a tile */
    Cost cost;
    Sharing *sharing; /* among ranks, or null */
} Plan;

/* Plans `problem` by the schedule that it names. The plan is not yet proved. */
Plan *plan_create(const Problem *problem, Error *error);
void plan_free(Plan *plan);

/* The same, for one memory and a layout that is already chosen. */
Plan *plan_with_layout(const Problem *problem, const Layout *layout, Error *error);

/* The same problem by another schedule, or null if that cannot be planned. */
Plan *plan_otherwise(const Plan *plan, const char *schedule);

/* Loads and stores. */
int64_t plan_moved(const Plan *plan);

/* The words of the workspace, on each rank if there are any. */
int64_t plan_peak(const Plan *plan);

/* Null if the plan has no update of that many rows. */
const Update *plan_update(const Plan *plan, int64_t rows);

/* The update at the root of a SYRK, or null. */
const Update *plan_top_update(const Plan *plan);

/* The words of A that a SYRK loads. */
Wide plan_source_loads(const Plan *plan);

#endif
