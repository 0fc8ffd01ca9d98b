/* Follows a kernel's writes through its plan's blocks, in order. Each block must store its own
 * words of the result, and by its last store the kernel must have loaded what the plan has up to
 * there. */
#ifndef EMITTED_BLOCKS_H
#define EMITTED_BLOCKS_H

#include "plan/plan.h"
#include "tg_store.h"

typedef struct BlockCursor BlockCursor;

/* Whether the blocks are few enough to list. Those of ranks are not followed. */
bool blocks_can_follow(const Plan *plan);

/* `problem` is the plan's, with the M of the call. */
BlockCursor *blocks_open(const Plan *plan, const Problem *problem);

/* It may be null. */
void blocks_free(BlockCursor *cursor);

/* `loads` are the call's so far. It rejects the kernel where that leaves the plan. */
void blocks_follow_write(BlockCursor *cursor, const tg_tile *tile, int64_t loads);

#endif
