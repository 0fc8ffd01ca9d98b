/* A kernel's naive loop nest, in isl. Every schedule is measured against these. */
#ifndef VERIFY_MODEL_H
#define VERIFY_MODEL_H

#include "kernels/kernel.h"

#include <isl/union_map.h>
#include <isl/union_set.h>

/* All are parametric in n and m. */
typedef struct {
    isl_union_set *instances;
    isl_union_map *reads, *writes;
    isl_union_map *position; /* instance -> [i, j, p], as in Loops */
    /* Flow, anti and output; between the terms of a sum only in exact order. */
    isl_union_map *dependences;
    /* Those of them that join two elements; and of those, the ones that carry a value. */
    isl_union_map *across, *flow_across;
} Model;

Model model_create(isl_ctx *ctx, const Loops *loops, bool exact_order);

/* Work whose only dependences keep each element's terms in order. Its instances are its positions.
 * Takes all three. */
Model model_of_independent(isl_union_set *work, isl_union_map *reads, isl_union_map *writes);

void model_free(Model *model);

/* Takes `positions`. */
isl_union_set *model_instances_at(const Model *model, isl_union_set *positions);

/* instance -> [x], where x is one coordinate of its position: 'i', 'j' or 'p'. */
isl_union_map *model_coordinate(const Model *model, char name);

/* The loops of a problem's first pass. */
const Loops *problem_first_loops(const Problem *problem);

#endif
