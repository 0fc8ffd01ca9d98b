/* Weighs a pass through a tiled scratch file against reading panels in many short pieces. */
#ifndef RUN_TILING_H
#define RUN_TILING_H

#include "plan/plan.h"
#include "run/matrix.h"

/* Whether the operand should be tiled. For the last operand, that means the result. */
bool tiling_pays(const Plan *plan, int operand, const FileAccess *access);

/* The columns in a sheet of a tiled result. */
int64_t tiling_result_sheet(const Plan *plan);

/* Whether even a tiled file would be moved in pieces smaller than a block of the disk. */
bool tiling_is_finer_than_blocks(const Plan *plan);

#endif
