/* How a packed block is cut into the tasks that threads share, and that the caches hold. */
#ifndef EMIT_TASK_H
#define EMIT_TASK_H

#include "plan/blocking.h"

typedef struct {
    int64_t lines, rows; /* its lines, and the slots that they run across */
    bool along_lines; /* it is swept along them, and not down a register tile's width at a time */
} TaskShape;

TaskShape task_shape(const Problem *problem, const Blocking *blocking);

#endif
