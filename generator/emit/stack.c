#include "emit/stack.h"

#include "emit/direct.h"
#include "emit/registers.h"
#include "emit/task.h"
#include "plan/ranges.h"

/* The sizes of the templates' structs, and generous room for the frames around them. */
enum {
    GROUP_BYTES = 96,
    HOLE_BYTES = 24,
    LINE_BYTES = 24,
    BAND_BYTES = 32,
    LEVEL_BYTES = 512,
    OTHER_BYTES = 1792
};

int64_t stack_most_groups(const Plan *plan)
{
    int64_t most = 2;
    for (size_t i = 0; i < plan->update_count; i++)
        most = max(most, plan->updates[i].design.k);
    return most;
}

int64_t stack_most_holes(const Plan *plan)
{
    size_t most = 0;
    for (const Update *it = plan->updates; it < plan->updates + plan->update_count; it++)
        for (size_t i = 0; it->design.list && i < it->design.list->count; i++)
            most = most < it->design.list->block[i].holes ? it->design.list->block[i].holes : most;
    return (int64_t)most;
}

static int64_t recursion_depth(const Plan *plan, const Update *update)
{
    Zones zones[MOST_ZONE_SIZES];
    int64_t depth = 0;
    for (int i = update_zones(update, zones); i-- > 0;)
        depth = max(depth, recursion_depth(plan, plan_update(plan, zones[i].rows)));
    return depth + 1;
}

/* A batch keeps a vector for each word of a problem, and the compiler may spill as many again. */
static int64_t across_bytes(const Problem *problem, const Blocking *blocking)
{
    return blocking->direct.across
               ? 2 * problem->n * (problem->n + problem->m) * problem->target->vector_bytes
               : 0;
}

/* The compiler may spill every vector register. */
static int64_t method_bytes(const Problem *problem, const Blocking *blocking)
{
    int64_t registers = problem->target->registers * max(problem->target->vector_bytes, 8);
    if (blocking->method != METHOD_PACKED)
        return blocking->method == METHOD_DIRECT ? 4 * registers + across_bytes(problem, blocking)
                                                 : max(registers, (MOST_UNROLLED_WORDS + 16) * 8L);
    const TaskShape task = task_shape(problem, blocking);
    const int64_t rows = task.along_lines ? blocking->lines : task.lines;
    int64_t ragged = blocking->lines *
                     (blocking->across * blocking->sliver * type_bytes(problem->type) + LINE_BYTES);
    return registers + ragged + rows * LINE_BYTES + rows / blocking->lines * BAND_BYTES;
}

int64_t stack_bytes(const Plan *plan)
{
    int64_t depth = 0;
    for (size_t i = 0; i < plan->update_count; i++)
        depth = max(depth, recursion_depth(plan, &plan->updates[i]));
    const int64_t own =
        round_up(OTHER_BYTES + stack_most_groups(plan) * GROUP_BYTES +
                     stack_most_holes(plan) * HOLE_BYTES + depth * LEVEL_BYTES +
                     method_bytes(&plan->problem, &plan->blocking) + direct_stack_bytes(plan),
                 256);
    if (!plan->ranges)
        return own;
    return LEVEL_BYTES + max(own, plan->ranges->direct ? stack_bytes(plan->ranges->direct) : 0);
}
