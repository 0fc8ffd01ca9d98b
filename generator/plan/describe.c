#include "plan/describe.h"

#include "plan/bound.h"
#include "plan/direct.h"
#include "plan/outline.h"
#include "plan/ranges.h"
#include "plan/ranks/distribution.h"
#include "plan/ranks/nearby.h"

#include <stdlib.h>
#include <string.h>

static void add_ratio(const Plan *plan, const char *name, Wide words, double leading, Text *text)
{
    char *term = bound_leading_text(plan->problem.kernel, plan->distribution != NULL);
    if (leading > 0)
        text_add(text, "%-12s %s words, %.3f × %s\n", name, digits((int64_t)words).text,
                 (double)words / leading, term);
    free(term);
}

static void add_totals(const Plan *plan, Text *text)
{
    const Problem *problem = &plan->problem;
    int64_t loads = (int64_t)plan->cost.loads, bound = bound_loads(problem);
    bool is_nominal = problem->in_cache || (plan->distribution && plan->distribution->rounds == 1);
    double leading = is_nominal ? 0 : bound_leading_term(problem);
    text_add(text, "loads        %s words", digits(loads).text);
    if (bound > 0 && !problem->in_cache)
        text_add(text, ", %.3f × the lower bound of %s", (double)loads / (double)bound,
                 digits(bound).text);
    text_add(text, "\n");
    if (problem->kernel->scales)
        add_ratio(plan, "streamed", plan->cost.streamed, leading, text);
    text_add(text, "stores       %s words\n", digits((int64_t)plan->cost.stores).text);
    if (!problem->kernel->scales)
        add_ratio(plan, "moved", cost_moved(plan->cost), leading, text);
    text_add(text, "peak         %s", digits(plan->cost.peak).text);
    if (!problem_is_unbounded(problem))
        text_add(text, " of S = %s", digits(problem->budget).text);
    text_add(text, " words%s\n", plan->distribution ? ", on the fullest rank" : "");
}

static void add_distribution(const Plan *plan, Text *text)
{
    const Distribution *distribution = plan->distribution;
    const Pattern *pattern = &distribution->pattern;
    int64_t idle = 0;
    for (const RankCost *it = distribution->share; it < distribution->share + pattern->ranks; it++)
        idle += it->peak == 0;
    text_add(text, "ranks        %s, as ", digits(pattern->ranks).text);
    if (pattern->layers > 1)
        text_add(text, "%s layers of ", digits(pattern->layers).text);
    if (pattern->blocks == 1)
        text_add(text, "one rank");
    else if (pattern->family == TG_PENCIL)
        text_add(text, "the near-pencil");
    else if (pattern->family == TG_PAIRS)
        text_add(text, "the pairs of %" PRId64 " classes", pattern->order);
    else
        text_add(text, "the %s plane of order %" PRId64, pattern_name(pattern), pattern->order);
    if (idle > 0)
        text_add(text, ", with %s idle", digits(idle).text);
    text_add(text, "; %s round%s, in tiles of up to %" PRId64 "\n",
             digits(distribution->rounds).text, distribution->rounds == 1 ? "" : "s",
             distribution->side);
    text_add(text, "sent         %s words\n", digits((int64_t)distribution->total.sent).text);
    if (distribution->total.multiply_adds > 0)
        text_add(text, "work         the busiest rank has %.3f × an even share\n",
                 (double)pattern->ranks / standing_of(plan).speed);
}

/* Ranges that follow each other with one schedule share a line. */
static void add_ranges(const Ranges *ranges, Text *text)
{
    for (size_t first = 0, last; first < ranges->count; first = last) {
        const char *schedule = ranges->plan[first]->schedule;
        for (last = first + 1; last < ranges->count; last++)
            if (strcmp(ranges->plan[last]->schedule, schedule) != 0)
                break;
        text_add(text, "N from %s to %s: ", digits(ranges_least_n(ranges, first)).text,
                 digits(ranges->plan[last - 1]->problem.n).text);
        text_add(text, "%zu plan%s, by %s\n", last - first, last - first > 1 ? "s" : "",
                 plan_top_update(ranges->plan[first]) ? "one update" : schedule);
    }
}

static void describe_any_n(const Plan *plan, Text *text)
{
    const Plan *direct = plan->ranges ? plan->ranges->direct : plan;
    if (plan->ranges && plan->ranges->count > 0)
        text_add(text, "schedule     %s, with panels of %" PRId64 "\n", plan->schedule,
                 plan->blocking.panel);
    text_add(text, "peak         %s of %sS = %s words\n\n", digits(plan->cost.peak).text,
             plan->problem.in_cache ? "a nominal " : "", digits(plan->problem.budget).text);
    if (direct)
        text_add(text, "N up to %s: move each operand once, and work on them %s\n",
                 digits(plan->ranges ? ranges_direct_n(plan->ranges) : direct->problem.n).text,
                 direct_describe(&direct->blocking));
    if (direct && plan->ranges && ranges_direct_n(plan->ranges) < direct->problem.n)
        text_add(text, "N up to %s, if M is at most %d: the same\n", digits(direct->problem.n).text,
                 DIRECT_FEW_COLUMNS);
    if (plan->ranges)
        add_ranges(plan->ranges, text);
    if (plan->update_count > 1)
        text_add(text, "%zu designs serve the updates of up to %s rows\n", plan->update_count,
                 digits(plan->updates[plan->update_count - 1].rows).text);
}

void plan_describe(const Plan *plan, Text *text)
{
    if (plan->problem.any_n) {
        describe_any_n(plan, text);
        return;
    }
    text_add(text, "schedule     %s, with panels of %" PRId64 " and square tiles of %" PRId64 "\n",
             plan->schedule, plan->blocking.panel, plan->blocking.tile);
    if (plan->problem.any_m)
        text_add(text, "counts       for M = 1; the words streamed%s grow in proportion to M\n",
                 plan->distribution ? " and sent" : "");
    if (plan->problem.in_cache)
        text_add(
            text,
            "budget       none was given, so the plan is for speed, with a nominal S. The counts\n"
            "             below are not a cache's traffic: give --memory to count that\n");
    if (plan->distribution)
        add_distribution(plan, text);
    add_totals(plan, text);
    if (plan_moved(plan) == 0)
        return;
    text_add(text, "\n");
    if (plan->blocking.method == METHOD_DIRECT)
        text_add(text, "100.0%%  move each operand once, and work on them %s\n",
                 direct_describe(&plan->blocking));
    else
        plan_outline(plan, text);
}
