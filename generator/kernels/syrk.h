/* What the kernels that are SYRK in all but their panel have in common. */
#ifndef KERNELS_SYRK_H
#define KERNELS_SYRK_H

#include "kernels/kernel.h"

/* The parts of their Loops that do not depend on what a term reads. */
#define SYRK_LOOPS_BUT_READS                                                                       \
    .statements = "scale[i, j] and update[i, j, p]",                                               \
    .instances = "[n, m] -> { scale[i, j] : 0 <= j <= i < n;"                                      \
                 "            update[i, j, p] : 0 <= j <= i < n and 0 <= p < m }",                 \
    .order = "{ scale[i, j] -> [i, j, -1]; update[i, j, p] -> [i, j, p] }",                        \
    .writes = "{ scale[i, j] -> c[i, j]; update[i, j, p] -> c[i, j] }",                            \
    .position = "{ scale[i, j] -> [i, j, -1]; update[i, j, p] -> [i, j, p] }",                     \
    .sums = "{ update[i, j, p] -> update[i, j, q] }"

double syrk_multiply_adds(const Problem *problem);
int64_t syrk_bound(const Problem *problem);

/* One update of all the rows, by the product of two operands. */
const Step *syrk_plan_with(Planner *planner, const Loops *loops, int left, int right);

#endif
