#include "run/tiling.h"

#include "run/structure.h"

#include <math.h>

/* A system call costs about as much as copying this much from the page cache, and a request to a
 * disk as much as this from the disk. A new page of a file costs several reads of one. */
enum {
    CALL_BYTES = 2048,
    REQUEST_BYTES = 32768,
    CACHE_BYTES_PER_MICROSECOND = 4096,
    WRITE_PRICE = 4
};

static double piece_bytes(const FileAccess *access)
{
    double rate = (double)access->throttle.bytes_per_second / 1e6;
    if (access->direct)
        return REQUEST_BYTES;
    return CALL_BYTES * (rate > 0 ? fmin(rate / CACHE_BYTES_PER_MICROSECOND, 1) : 1);
}

/* The rows that are read together, in the largest update or else in a square tile. */
static double group_rows(const Plan *plan)
{
    const Update *largest = plan->update_count ? &plan->updates[plan->update_count - 1] : NULL;
    if (largest && largest->head > 0)
        return fmax((double)largest->head / (double)largest->design.groups, 1);
    return (double)(plan->blocking.whole == plan->problem.n ? plan->problem.n
                                                            : plan->blocking.tile);
}

/* Whether the kernel streams the operand in panels of its columns, which is what tiling serves. A
 * triangle that is worked on in place is streamed from the result. */
static bool is_streamed(const Kernel *kernel, int operand)
{
    const Operand *it = &kernel->operand[operand];
    if (operand == kernel_result(kernel))
        return !kernel->scales && structure_is_triangle(it->structure);
    return it->structure == STRUCTURE_GENERAL && it->columns == kernel->depth;
}

/* About how many words of a streamed operand are loaded in panels. */
static double streamed_words(const Plan *plan)
{
    const Kernel *kernel = plan->problem.kernel;
    int operands = 0;
    for (int i = 0; i < kernel_operands(kernel); i++)
        operands += is_streamed(kernel, i);
    return (double)(kernel->scales ? plan->cost.streamed : plan->cost.loads - plan->cost.stores) /
           operands;
}

bool tiling_pays(const Plan *plan, int operand, const FileAccess *access)
{
    const Problem *problem = &plan->problem;
    const bool by_columns = problem_by_columns(problem, operand);
    const bool whole_lines = by_columns ? plan->blocking.whole == problem->n
                                        : plan->blocking.panel >= problem_longest_row(problem);
    /* Ranks read dense files alone. */
    if (!is_streamed(problem->kernel, operand) || whole_lines || plan->distribution)
        return false;
    double streamed = streamed_words(plan), rows = group_rows(plan),
           panel = (double)plan->blocking.panel;
    double spared = streamed / (by_columns ? rows : panel) - streamed / (rows * panel);
    double bytes = (double)problem_words(problem, operand) * (double)type_bytes(problem->type);
    return streamed > 0 && spared * piece_bytes(access) > (1 + WRITE_PRICE) * bytes;
}

/* A result that is streamed gets a sheet for each panel. In any other, each tile that is stored
 * rewrites the two sheets at its edges, so those should be a small part of the tile. */
int64_t tiling_result_sheet(const Plan *plan)
{
    enum { NARROWEST_SHEET = 8, WIDEST_SHEET = 128 };
    if (is_streamed(plan->problem.kernel, kernel_result(plan->problem.kernel)))
        return plan->blocking.panel;
    return min(max((int64_t)group_rows(plan) / 4, NARROWEST_SHEET), WIDEST_SHEET);
}

bool tiling_is_finer_than_blocks(const Plan *plan)
{
    double piece =
        group_rows(plan) * (double)(plan->blocking.panel * type_bytes(plan->problem.type));
    return plan->blocking.whole < plan->problem.n && piece < TG_DISK_BLOCK;
}
