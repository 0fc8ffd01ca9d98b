/* A plan's design, as a file for --blocks. */
#include "base/files.h"
#include "kernels/operands.h"
#include "plan/flatten.h"
#include "report/report.h"

bool export_blocks(const Plan *plan, const char *path, Error *error)
{
    BlockList list;
    Text text = {0};
    bool ok = plan_flatten(plan, &list, error);
    if (ok) {
        text_add(&text,
                 "# %s, N = %" PRId64 ", S = %" PRId64 ", in panels of %" PRId64 ": %" PRId64
                 " words for each column\n",
                 plan->problem.kernel->title, plan->problem.n, plan->problem.budget,
                 plan->blocking.panel, plan_top_update(plan)->cost.streamed);
        block_list_write(&list, &text);
    }
    ok = ok &&
         (text.length <= LARGEST_LIST_BYTES ||
          fail(error, STATUS_USAGE, "this plan is too large to list: its file would pass %d bytes",
               LARGEST_LIST_BYTES));
    ok = ok && file_write(path, text_string(&text), error);
    text_free(&text);
    block_list_free(&list);
    return ok;
}
