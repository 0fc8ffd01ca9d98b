/* Finite planes. Their blocks hold the diagonal tiles too, so they leave no zones. */
#ifndef PLAN_DESIGNS_PLANE_H
#define PLAN_DESIGNS_PLANE_H

#include "plan/design.h"

/* The caller sets its `table`, which must outlive it. */
Design plane_design(DesignKind kind, int64_t order);

/* Of the projective plane, which the affine one is cut from. */
int64_t plane_points(const Design *design);

/* The words of a block with a diagonal tile, if every group has b rows. Needs no `table`. */
int64_t plane_even_words(const Design *design, int64_t b, const Blocking *blocking);

Streaming plane_cost(const Design *design, int64_t rows, const Blocking *blocking);

#endif
