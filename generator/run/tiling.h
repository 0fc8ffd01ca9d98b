/* Weighs a pass through a tiled scratch file against reading panels in many short pieces. */
#ifndef RUN_TILING_H
#define RUN_TILING_H

#include "plan/plan.h"
#include "run/matrix.h"

/* Whether the operand should be tiled. For the last operand, that means the result. */
bool tiling_pays(const Plan *plan, int operand, const FileAccess *access);

/* Whether a design's short pieces need a copy that costs more than the design saves over square
 * tiles. */
bool tiling_outweighs_design(const Plan *design, const Plan *square, const FileAccess *access);

/* Whether a symmetric result should be mirrored as its blocks are stored, and not in a pass after.
 */
bool mirroring_blocks_pays(const Plan *plan);

/* The columns in a sheet of a tiled result. */
int64_t tiling_result_sheet(const Plan *plan);

/* Whether even a tiled file would be moved in pieces smaller than a block of the disk. */
bool tiling_is_finer_than_blocks(const Plan *plan);

#endif
