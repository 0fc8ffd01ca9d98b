#include "run/tiling.h"

#include <math.h>

/* A system call costs about as much as copying this much from the page cache, and a request to a
 * disk as much as this from the disk. A new page of a file costs several reads of one. */
enum {
    CALL_BYTES = 2048,
    REQUEST_BYTES = 32768,
    CACHE_BYTES_PER_MICROSECOND = 4096,
    WRITE_PRICE = 4
};

static double piece_bytes(const Access *access)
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
    return (double)(plan->layout.whole == plan->problem.n ? plan->problem.n : plan->layout.tile);
}

bool tiling_pays(const Plan *plan, const Access *access)
{
    const Problem *problem = &plan->problem;
    bool syrk = problem->kernel == KERNEL_SYRK, by_columns = problem_source_by_columns(problem);
    double streamed =
        (double)(syrk ? plan_source_loads(plan) : plan->cost.loads - plan->cost.stores);
    bool whole_lines =
        by_columns ? plan->layout.whole == problem->n : plan->layout.panel >= problem->m;
    /* Ranks read dense files alone. */
    if (streamed == 0 || whole_lines || plan->sharing)
        return false;
    double rows = group_rows(plan), panel = (double)plan->layout.panel;
    double spared = streamed / (by_columns ? rows : panel) - streamed / (rows * panel);
    double words = syrk ? (double)problem->n * (double)problem->m : (double)triangle(problem->n);
    return spared * piece_bytes(access) >
           (1 + WRITE_PRICE) * words * (double)type_bytes(problem->type);
}

/* The factor is streamed in panels. SYRK's result is only written, and each tile rewrites the two
 * sheets at its edges, so those should be a small part of it. */
int64_t tiling_result_sheet(const Plan *plan)
{
    enum { NARROWEST_SHEET = 8, WIDEST_SHEET = 128 };
    if (plan->problem.kernel == KERNEL_CHOLESKY)
        return plan->layout.panel;
    return min(max((int64_t)group_rows(plan) / 4, NARROWEST_SHEET), WIDEST_SHEET);
}

bool tiling_is_finer_than_blocks(const Plan *plan)
{
    double piece = group_rows(plan) * (double)(plan->layout.panel * type_bytes(plan->problem.type));
    return plan->layout.whole < plan->problem.n && piece < TG_DISK_BLOCK;
}
