/* The two passes of TRSM, for the kernels that call them. Their operands are L and then B. */
#ifndef KERNELS_TRSM_H
#define KERNELS_TRSM_H

#include "kernels/kernel.h"

/* B = L⁻¹·B if it is not `backward`, and B = L⁻ᵀ·B if it is, for a lower triangle L. */
const Loops *trsm_loops(bool backward);
const Step *trsm_pass(Planner *planner, bool backward);

/* These hold for any one triangle that is applied to B. */
double trsm_multiply_adds(const Problem *problem);
int64_t trsm_bound(const Problem *problem);

/* Whether the problem's triangle, as it is applied, is upper. */
bool trsm_is_upper(const Problem *problem);

#endif
