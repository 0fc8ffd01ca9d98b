/* The naive loop nests, in isl. Every schedule is measured against these.
 *
 * SYRK, for j ≤ i < n and p < m:
 *     scale[i, j]       C[i,j] *= beta
 *     update[i, j, p]   C[i,j] += alpha·A[i,p]·A[j,p]
 * Cholesky, for p < j ≤ i < n:
 *     root[p]           C[p,p] = sqrt(C[p,p])
 *     divide[i, p]      C[i,p] /= C[p,p]
 *     update[i, j, p]   C[i,j] -= C[i,p]·C[j,p]
 */
#ifndef VERIFY_MODEL_H
#define VERIFY_MODEL_H

#include "problem/problem.h"

#include <isl/union_map.h>
#include <isl/union_set.h>

/* All are parametric in n, and for SYRK in m. */
typedef struct {
    isl_union_set *instances;
    isl_union_map *reads, *writes;
    isl_union_map *position; /* instance -> [i, j, p]: the element written, and the column */
    isl_union_map
        *dependences; /* flow, anti and output; between the terms of a sum only in exact order */
} Model;

Model model_create(isl_ctx *ctx, Kernel kernel, bool exact_order);
void model_free(Model *model);

/* For messages, with a space before each. */
const char *model_statements(Kernel kernel);

/* The pairs of instances that write the same element. */
isl_union_map *model_same_element(const Model *model);

#endif
