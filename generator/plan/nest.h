/* Béreux's out-of-core algorithms, as affine loop nests over square tiles.
 *
 * A nest is an isl map from calls of primitives to the times at which they run. The verifier
 * proves that map, and the emitter hands the same map to isl's AST builder. */
#ifndef PLAN_NEST_H
#define PLAN_NEST_H

#include "base/integer.h"
#include "plan/design.h"

/* A primitive's arguments are spans of rows: its own, then for a tile those of its columns. A span
 * is [lo, hi], or [at, lo, hi] for the part of one tile from `at` that lies in that range. */
typedef enum { WORK_UPDATE, WORK_FINISH, WORK_TRAILING } Work;

typedef struct {
    const char *name;     /* in the nests */
    const char *function; /* in the generated C */
    Work work;
    int spans; /* 1 for a triangle, 2 for a tile */
    bool tiled;
} Primitive;

enum { PRIMITIVE_COUNT = 7 };
extern const Primitive primitives[PRIMITIVE_COUNT];

const Primitive *primitive_named(const char *name);

/* OOC_SYRK on rows [head, end) of the triangle [top, end). The caller frees the text. */
char *nest_strip(const Layout *layout);

Streaming nest_strip_cost(const Layout *layout, int64_t head, int64_t rows);

/* One stage of Cholesky, on columns [first, last) of n: OOC_CHOL on their diagonal block, OOC_TRSM
 * below it, and then the update of the trailing triangle. */
char *nest_stage(const Layout *layout);

typedef struct {
    Wide loads, stores;
    int64_t peak;
} Cost;

Cost cost_add(Cost a, Cost b);
Cost nest_factor_cost(const Layout *layout, int64_t width);
Cost nest_solve_cost(const Layout *layout, int64_t width, int64_t below);

#endif
