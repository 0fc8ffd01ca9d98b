#include "report/report.h"

#include "base/memory.h"
#include "base/progress.h"
#include "plan/bound.h"
#include "plan/create.h"
#include "plan/describe.h"
#include "plan/strategies/strategies.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_paper_constants(const Plan *plan)
{
    enum { MOST_DIGITS_SHOWN = 60 };
    const Update *top = plan_top_update(plan);
    if (!top || strcmp(top->strategy, tbs.name) != 0)
        return;
    char *q = bound_primorial(top->design.k);
    printf("\nk = %" PRId64 ", ", top->design.k);
    if (strlen(q) <= MOST_DIGITS_SHOWN)
        printf("q = %s", q);
    else
        printf("q has %zu digits", strlen(q));
    printf(", c = %" PRId64 ", l = %" PRId64 "\n", top->design.c, top->rows - top->head);
    free(q);
}

typedef struct {
    const char *name;
    int64_t moved;
} RunnerUp;

static int compare_runners_up(const void *left, const void *right)
{
    const RunnerUp *a = left, *b = right;
    return a->moved == b->moved ? strcmp(a->name, b->name)
                                : (a->moved > b->moved) - (a->moved < b->moved);
}

/* The other schedules that apply, cheapest first. */
static void print_runners_up(const Plan *plan)
{
    RunnerUp *others = NULL;
    size_t count = 0;
    for (const Strategy *const *each = plan->problem.kernel->strategies; *each; each++) {
        bool is_other = strcmp((*each)->name, plan->schedule) != 0;
        Plan *other = is_other ? plan_otherwise(plan, (*each)->name) : NULL;
        if (other && strcmp(other->schedule, (*each)->name) == 0)
            APPEND(others, count, ((RunnerUp){(*each)->name, plan_moved(other)}));
        plan_free(other);
    }
    if (count > 0)
        qsort(others, count, sizeof *others, compare_runners_up);
    for (size_t i = 0; i < count; i++)
        printf("%s%-6s moves %s words, %.3f × as many\n", i ? "             " : "\nrunners-up   ",
               others[i].name, digits(others[i].moved).text,
               (double)others[i].moved / (double)plan_moved(plan));
    free(others);
}

void report_plan(const Plan *plan)
{
    Text text = {0};
    text_add(&text, "problem      ");
    problem_describe(&plan->problem, &text);
    text_add(&text, "\n");
    plan_describe(plan, &text);
    fputs(text_string(&text), stdout);
    text_free(&text);
    if (plan->ranges)
        return;
    print_paper_constants(plan);
    if (plan->fallback)
        printf("\n%s\n", plan->fallback);
    if (plan->distribution)
        report_ranks(plan);
    else if (plan_moved(plan) > 0)
        print_runners_up(plan);
}

/* Square tiles are the baseline, for a kernel that has any other schedule. */
static void print_baseline(const Plan *plan)
{
    if (plan->distribution || !plan->problem.kernel->strategies[1] || plan_moved(plan) == 0)
        return;
    Plan *square = plan_otherwise(plan, "square");
    if (square)
        printf("square tiles  %s (%.2f × as many)\n", digits(plan_moved(square)).text,
               (double)plan_moved(square) / (double)plan_moved(plan));
    plan_free(square);
}

void report_run(const Plan *plan, const RunOutcome *outcome)
{
    const tg_counters *counted = &outcome->counted;
    printf("schedule      %s, with panels of %" PRId64 "\n", plan->schedule, plan->blocking.panel);
    printf("words moved   %s (%s loaded, %s stored)\n",
           digits((int64_t)(counted->loads + counted->stores)).text,
           digits((int64_t)counted->loads).text, digits((int64_t)counted->stores).text);
    if (plan->distribution)
        printf("words sent    %s among %s rank%s\n", digits((int64_t)outcome->sent).text,
               digits(plan->problem.ranks).text, plan->problem.ranks == 1 ? "" : "s");
    print_baseline(plan);
    printf("lower bound   %s loaded\n", digits(bound_loads(&plan->problem)).text);
    printf("peak          %s of S = %s words\n", digits((int64_t)counted->peak_words).text,
           digits(plan->problem.budget).text);
    if (outcome->kept_share > 0)
        printf("resumed       after %.0f%% of the arithmetic, whose words are not counted\n",
               100 * outcome->kept_share);
    if (outcome->tally.taken)
        printf("filled        %s missing value%s\n", digits(outcome->tally.filled).text,
               plural(outcome->tally.filled));
    if (outcome->has_logdet)
        printf("log det       %.15g\n", outcome->logdet);
    if (outcome->least_pivot.row)
        printf("least pivot   %.3g of its diagonal element, in row %s\n",
               outcome->least_pivot.ratio, digits(outcome->least_pivot.row).text);
    if (outcome->checked)
        printf("check         passed: the scaled residual is %.2g, and the limit is %d\n",
               outcome->residual, outcome->residual_limit);
    printf("file bytes    %s read, %s written%s\n", digits((int64_t)outcome->bytes_read).text,
           digits((int64_t)outcome->bytes_written).text,
           outcome->scratch ? ", scratch files included" : "");
    printf("seconds       %.3f\n", outcome->seconds);
}

void report_dry_run(const Plan *plan, const char *steps, DiskSpace space)
{
    report_plan(plan);
    printf("\nsteps        %s", steps);
    printf("\ndisk space   up to %s at once: %s for the output, and %s for scratch files\n",
           quantity((double)space.both, "B").text, quantity((double)space.output, "B").text,
           quantity((double)space.scratch, "B").text);
}

void report_fallback(const Plan *plan)
{
    if (plan && plan->fallback)
        message_print(plan->fallback);
}

void report_order(const Plan *plan, const Traffic *traffic)
{
    printf(
        "legal: the order runs every statement instance once, and respects every dependence\n\n");
    printf("%-13s %15s %15s\n", "", "loads", "stores");
    if (traffic->counted)
        printf("%-13s %15s %15s   under optimal replacement in S = %s words\n", "this order",
               digits(traffic->loads).text, digits(traffic->stores).text,
               digits(plan->problem.budget).text);
    else
        printf("%-13s %31s   it has more than %s instances\n", "this order", "not counted",
               digits(MOST_TRACED_INSTANCES).text);
    printf("%-13s %15s %15s   by %s, with panels of %" PRId64 "\n", plan->problem.schedule,
           digits((int64_t)plan->cost.loads).text, digits((int64_t)plan->cost.stores).text,
           plan->schedule, plan->blocking.panel);
    printf("%-13s %15s\n", "lower bound", digits(bound_loads(&plan->problem)).text);
}
