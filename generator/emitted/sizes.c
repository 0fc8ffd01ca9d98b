#include "emitted/sizes.h"

#include "base/random.h"
#include "plan/direct.h"
#include "plan/ranges.h"

/* Every N up to the first is tried, which gives each remainder of the widest vector. Beyond the
 * second, a run takes seconds, so just one is tried there if that reaches other code. */
enum { ALL_UP_TO = 17, SAMPLED_UP_TO = 400, LARGEST_TRIED = 2100 };

static int64_t next_order(const Plan *plan, int64_t n, uint64_t *state)
{
    const int64_t direct = ranges_direct_n(plan->ranges);
    const int64_t next = n < ALL_UP_TO ? n + 1 : n + n / 5 + random_below(state, n / 4);
    if (n >= SAMPLED_UP_TO)
        return n <= direct && direct < LARGEST_TRIED ? direct + 1 : INT64_MAX;
    const int64_t edge = n < direct ? direct : n == direct ? n + 1 : INT64_MAX;
    return min(min(next, edge), max(plan->problem.n, n + 1));
}

size_t sizes_sample(const Plan *plan, Plan *sample[MOST_SAMPLED_SIZES])
{
    const Problem *problem = &plan->problem;
    uint64_t state = 1;
    size_t count = 0;
    for (int64_t n = 1; n <= problem->n && count < MOST_SAMPLED_SIZES;
         n = next_order(plan, n, &state)) {
        const bool is_long = count % 8 == 7 && n < SAMPLED_UP_TO;
        const int64_t m = 1 + random_below(&state, is_long ? 900 : 50);
        sample[count++] = ranges_plan_at(plan, n, problem->any_m ? m : problem->m);
        /* There the number of columns picks the method. */
        if (n > ranges_direct_n(plan->ranges) && direct_waits_for_columns(problem) &&
            count < MOST_SAMPLED_SIZES)
            sample[count++] = ranges_plan_at(plan, n,
                                             m > DIRECT_FEW_COLUMNS ? 1 + m % DIRECT_FEW_COLUMNS
                                                                    : m + DIRECT_FEW_COLUMNS);
    }
    return count;
}
