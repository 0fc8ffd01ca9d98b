/* A plan's design, as a file for --blocks. */
#include "kernels/operands.h"
#include "plan/flatten.h"
#include "report/export.h"

bool export_blocks(const Plan *plan, Text *text, Error *error)
{
    const Problem *problem = &plan->problem;
    if (problem->ranks)
        return fail(error, STATUS_USAGE, "a design is for one memory, so leave --ranks out");
    BlockList list;
    const bool ok = plan_flatten(plan, &list, error);
    if (ok) {
        text_add(text,
                 "# %s, N = %" PRId64 ", S = %" PRId64 ", in panels of %" PRId64 ": %" PRId64
                 " words for each column\n",
                 problem->kernel->title, problem->n, problem->budget, plan->blocking.panel,
                 plan_top_update(plan)->cost.streamed);
        block_list_write(&list, text);
    }
    block_list_free(&list);
    return ok && (text->length <= LARGEST_LIST_BYTES ||
                  fail(error, STATUS_USAGE,
                       "this plan is too large to list: its file would pass %d bytes",
                       LARGEST_LIST_BYTES));
}
