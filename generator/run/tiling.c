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
    double rate = (double)access->planned_rate / 1e6;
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

/* The words of a panel's rows that are read together. Its parts cut the groups further. */
static double piece_rows(const Plan *plan)
{
    const double part = 2 * (double)plan->blocking.tile / PANEL_PARTS, group = group_rows(plan);
    return plan->blocking.buffered ? 1 / (1 / group + 1 / fmax(part, 1)) : group;
}

/* What it costs to stream an operand, as so many bytes from the page cache. */
typedef struct {
    double bytes; /* that the system really moves */
    double price; /* with the calls, and the greater cost of writing */
} StreamCost;

static StreamCost stream_cost(const Plan *plan, int operand, const FileAccess *access, bool tiled)
{
    const Problem *problem = &plan->problem;
    const double word = (double)type_bytes(problem->type), rows = fmax(piece_rows(plan), 1),
                 panel = (double)plan->blocking.panel, streamed = streamed_words(plan);
    const double piece = tiled ? rows * panel : problem_by_columns(problem, operand) ? rows : panel;
    const double copied = tiled ? (double)problem_words(problem, operand) * word : 0;
    return (StreamCost){streamed * word + 2 * copied,
                        streamed * (word + piece_bytes(access) / piece) +
                            (1 + WRITE_PRICE) * copied};
}

/* The copy comes before any arithmetic, while the reading of panels hides behind that. So it must
 * save well over its own price. */
bool tiling_pays(const Plan *plan, int operand, const FileAccess *access)
{
    const double least_gain = 1.25;
    const Problem *problem = &plan->problem;
    const bool whole_lines = problem_by_columns(problem, operand)
                                 ? plan->blocking.whole == problem->n && !plan->blocking.buffered
                                 : plan->blocking.panel >= problem_longest_row(problem);
    /* Ranks read dense files alone. */
    return is_streamed(problem->kernel, operand) && !whole_lines && !plan->distribution &&
           stream_cost(plan, operand, access, false).price >
               least_gain * stream_cost(plan, operand, access, true).price;
}

static StreamCost sources_cost(const Plan *plan, const FileAccess *access)
{
    StreamCost total = {0};
    for (int i = 0; i < kernel_operands(plan->problem.kernel); i++) {
        if (!is_streamed(plan->problem.kernel, i))
            continue;
        const StreamCost cost = stream_cost(plan, i, access, tiling_pays(plan, i, access));
        total = (StreamCost){total.bytes + cost.bytes, total.price + cost.price};
    }
    return total;
}

bool tiling_outweighs_design(const Plan *design, const Plan *square, const FileAccess *access)
{
    const StreamCost with = sources_cost(design, access), without = sources_cost(square, access);
    return without.bytes < with.bytes && without.price < with.price;
}

/* Each line of a tile's mirror image is a piece of its own. Ranks leave the mirroring to the first.
 */
bool mirroring_blocks_pays(const Plan *plan)
{
    return !plan->distribution &&
           2 * group_rows(plan) * (double)type_bytes(plan->problem.type) >= CALL_BYTES;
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
