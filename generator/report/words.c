#include "report/report.h"

#include "base/memory.h"
#include "plan/bound.h"
#include "plan/describe.h"
#include "plan/strategy.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double moved(const Plan *plan)
{
    return (double)(plan->cost.loads + plan->cost.stores);
}

/* The same problem by another schedule, or null if that cannot be planned. */
static Plan *plan_otherwise(const Plan *plan, const char *schedule)
{
    Problem problem = plan->problem;
    problem.schedule = schedule;
    problem.overrides = (Overrides){0};
    return plan_create(&problem, &(Error){0});
}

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

void report_plan(const Plan *plan)
{
    Text text = {0};
    text_add(&text, "problem      ");
    problem_describe(&plan->problem, &text);
    text_add(&text, "\n");
    plan_describe(plan, &text);
    fputs(text_string(&text), stdout);
    text_free(&text);
    print_paper_constants(plan);
    if (plan->fallback)
        printf("\n%s\n", plan->fallback);
}

void report_run(const Plan *plan, const Outcome *outcome)
{
    const tg_counters *counted = &outcome->counted;
    printf("schedule      %s, with panels of %" PRId64 "\n", plan->schedule, plan->layout.panel);
    printf("words moved   %s (%s loaded, %s stored)\n",
           digits((int64_t)(counted->loads + counted->stores)).text,
           digits((int64_t)counted->loads).text, digits((int64_t)counted->stores).text);
    Plan *square = plan_otherwise(plan, square_syrk.name);
    if (square && moved(plan) > 0)
        printf("square tiles  %s (%.2f × as many)\n", digits((int64_t)moved(square)).text,
               moved(square) / moved(plan));
    plan_free(square);
    printf("lower bound   %s loaded\n", digits(bound_loads(&plan->problem)).text);
    printf("peak          %s of S = %s words\n", digits((int64_t)counted->peak_words).text,
           digits(plan->problem.budget).text);
    if (plan->problem.kernel == KERNEL_CHOLESKY)
        printf("log det       %.15g\n", outcome->logdet);
    printf("seconds       %.3f\n", outcome->seconds);
}
