/* The iterations of a loop, by C's rule: from the start, by the step, until the test first fails.
 */
#ifndef REWRITE_MODEL_LOOP_H
#define REWRITE_MODEL_LOOP_H

#include "rewrite/model/affine.h"

#include <isl/map.h>

typedef struct {
    isl_set *iterations; /* the counters around it, and its own */
    isl_set *tests;      /* the same, and also the values at which the test fails */
    isl_map *exit;       /* from the counters around it to the value with which it leaves its own */
    int64_t step;
} Iterations;

/* `inner` is `outer` with the loop's counter. The caller frees the members either way. */
bool loop_iterations(const Affine *outer, const Affine *inner, const Node *loop, isl_set *entries,
                     Iterations *result);

#endif
