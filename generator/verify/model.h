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
} Model;

Model model_create(isl_ctx *ctx, const Loops *loops, bool exact_order);
void model_free(Model *model);

/* The pairs of instances that write the same element. */
isl_union_map *model_same_element(const Model *model);

/* The dependences in which the first instance writes what the second reads. */
isl_union_map *model_flow(const Model *model);

/* instance -> [x], where x is one coordinate of its position: 'i', 'j' or 'p'. */
isl_union_map *model_coordinate(const Model *model, char name);

/* The loops of a problem's first pass. */
const Loops *problem_first_loops(const Problem *problem);

#endif
