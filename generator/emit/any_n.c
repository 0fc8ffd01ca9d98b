#include "emit/any_n.h"

#include "emit/bindings.h"
#include "emit/functions.h"
#include "emit/lines.h"
#include "emit/names.h"
#include "emit/signature.h"
#include "plan/direct.h"
#include "plan/ranges.h"

#include <stdlib.h>

static void bind_calls(Bindings *bindings, const char *key, const Plan *plan, FunctionKind function,
                       const char *prefix)
{
    const Ranges *ranges = plan->ranges;
    const char *suffix = function == ON_STORES ? "_io" : "";
    const bool has_both = ranges->direct && ranges->count > 0;
    char *arguments = signature_list(&plan->problem, function, LIST_ARGUMENTS);
    Text text = {0};
    if (has_both && ranges_direct_n(ranges) < ranges->direct->problem.n)
        text_line(&text, 1, "if (n <= %" PRId64 " || (n <= %s_SMALL_MAX_N && m <= %d))",
                  ranges_direct_n(ranges), prefix, DIRECT_FEW_COLUMNS);
    else if (has_both)
        text_line(&text, 1, "if (n <= %s_SMALL_MAX_N)", prefix);
    if (ranges->direct)
        code_line(&text, 1 + has_both, "return " NAME_MARK "_small%s(%s);", suffix, arguments);
    if (ranges->count > 0)
        code_line(&text, 1, "return " NAME_MARK "_large%s(%s);", suffix, arguments);
    bind_text(bindings, key, &text);
    free(arguments);
}

void bind_choice_by_size(Bindings *bindings, const Plan *plan, const char *name)
{
    const Problem *problem = &plan->problem;
    const bool has_columns = problem->any_m && problem->kernel->result == STRUCTURE_GENERAL;
    char *prefix = name_in_capitals(name);
    bind_summary(bindings, plan);
    bind_wrappers(bindings, plan);
    bind_calls(bindings, "memory_calls", plan, ON_ARRAYS, prefix);
    bind_calls(bindings, "store_calls", plan, ON_STORES, prefix);
    bind_format(bindings, "is_empty", has_columns ? "n == 0 || m == 0" : "n == 0");
    bind_format(bindings, "is_too_large", "n > %s_MAX_N%s", prefix,
                problem->any_m ? " || (int64_t)m < 0" : "");
    bind_flag(bindings, "spares_workspace", problem->in_cache);
    free(prefix);
}

void bind_unused_part(Bindings *bindings, const Plan *plan, const char *name)
{
    (void)bindings, (void)plan, (void)name;
}
