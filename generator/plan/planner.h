/* Builds one plan by one strategy. A kernel makes its tree from the parts that are offered here. */
#ifndef PLAN_PLANNER_H
#define PLAN_PLANNER_H

#include "plan/plan.h"
#include "plan/strategies/strategies.h"
#include "plan/update_table.h"

typedef struct StageTiles StageTiles;

/* Whether a stage's update is of the triangle after its rows, or of the one before them. */
typedef enum { UPDATES_FOLLOW, UPDATES_PRECEDE } StageOrder;

struct Planner {
    /* For kernels to read. */
    const Problem *problem;
    const Blocking *blocking;
    const Strategy *strategy; /* null mixes those for updates */
    StepPool *pool;

    Plan *plan;
    UpdateTable *table;
    int64_t most_rows[KNOWN_K];
    StageTiles *stage_tiles; /* by width, while stages are chosen */
    const Routine *update;
    const Step *stage;
    StageOrder order;
};

/* The routine that updates RANGE_TRIANGLE by RANGE_TERMS, with the cheapest design for each number
 * of rows. Its blocks are `product` in their views, sign and start. A plan has at most one. */
const Routine *planner_updates(Planner *planner, Block product);

/* The cheapest update of so many rows by that routine. */
const Update *planner_best_update(Planner *planner, int64_t rows);

/* The words that the routine moves, to add so many terms to a triangle that is in a store. */
Wide planner_update_cost(Planner *planner, int64_t rows, int64_t terms);

/* A nest that runs `body` for each RANGE_STAGE, whose widths the strategy chooses. A stage must run
 * all of its own terms, and no others. */
const Step *planner_stages(Planner *planner, const char *meaning, const Step *body,
                           StageOrder order);

/* Null if the strategy has an objection. */
Plan *planner_run(const Problem *problem, const Blocking *blocking, const Strategy *strategy);

/* Builds the kernel's tree, and leaves it to `finish` to complete the plan. */
Plan *planner_run_with(const Problem *problem, const Blocking *blocking, const Strategy *strategy,
                       void (*finish)(Planner *planner, const Step *passes));

#endif
