/* Plans one problem by every schedule, over a range of N or of S. */
#include "base/memory.h"
#include "kernels/operands.h"
#include "plan/bound.h"
#include "plan/create.h"
#include "plan/describe.h"
#include "plan/strategy.h"
#include "report/chart.h"
#include "report/report.h"
#include "verify/verify.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A named schedule comes alone. Otherwise `auto` comes last, after all that need no file. */
static ChartSeries *list_schedules(const Problem *problem, size_t points, size_t *count)
{
    ChartSeries *series = NULL;
    bool all = strcmp(problem->schedule, "auto") == 0 && !problem_has_overrides(problem);
    for (const Strategy *const *each = problem->kernel->strategies; all && *each; each++)
        if (!((*each)->takes & TAKES_BLOCKS))
            APPEND(series, *count,
                   ((ChartSeries){(*each)->name, allocate(points, sizeof(double))}));
    APPEND(series, *count, ((ChartSeries){problem->schedule, allocate(points, sizeof(double))}));
    return series;
}

static double add_row(Text *csv, const Plan *plan)
{
    const Problem *problem = &plan->problem;
    double ratio =
        (problem->kernel->scales ? (double)plan->cost.streamed : (double)plan_moved(plan)) /
        bound_leading_term(problem);
    text_add(csv,
             "%s,%" PRId64 ",%" PRId64 ",%" PRId64 ",%s,%s,%" PRId64 ",%" PRId64 ",%" PRId64
             ",%" PRId64 ",",
             problem->kernel->name, problem->n, problem->m, problem->budget, problem->schedule,
             plan->schedule, plan->blocking.panel, plan->cost.peak, (int64_t)plan->cost.loads,
             (int64_t)plan->cost.stores);
    if (report_has_loads_a(problem->kernel))
        text_add(csv, "%" PRId64, (int64_t)plan->cost.streamed);
    text_add(csv, ",%" PRId64 ",", bound_loads(problem));
    if (isfinite(ratio))
        text_add(csv, "%.6f", ratio);
    text_add(csv, "\n");
    return ratio;
}

static bool add_point(const Sweep *sweep, ChartSeries *series, size_t point, Text *csv,
                      Error *error)
{
    Problem problem = sweep->problem;
    *(sweep->over_budget ? &problem.budget : &problem.n) = sweep->value[point];
    problem.m = kernel_has_m(problem.kernel) ? problem.m : problem.n;
    problem.schedule = series->name;
    Plan *plan = plan_create(&problem, error);
    bool ok = plan && plan_verify_overrides(plan, error);
    if (ok)
        series->y[point] = add_row(csv, plan);
    plan_free(plan);
    return ok;
}

/* The caller frees the result. */
static char *describe_ratio(const Kernel *kernel)
{
    const char *counted = report_has_loads_a(kernel) ? "loads of A"
                          : kernel->scales           ? "words streamed"
                                                     : "loads and stores";
    return string_format("%s ÷ %s", counted, kernel->leading_text);
}

static bool draw(const Sweep *sweep, const ChartSeries *series, size_t count, const char *path,
                 Error *error)
{
    const Problem *problem = &sweep->problem;
    char *title =
        string_format("%s with %s = %s", problem->kernel->title, sweep->over_budget ? "N" : "S",
                      digits(sweep->over_budget ? problem->n : problem->budget).text);
    char *ratio = describe_ratio(problem->kernel);
    Chart chart = {.title = title,
                   .x_label = sweep->over_budget ? "S, in words" : "N",
                   .y_label = ratio,
                   .x = sweep->value,
                   .points = sweep->count,
                   .series = series,
                   .count = count};
    bool ok = chart_save(&chart, path, error);
    free(title);
    free(ratio);
    return ok;
}

bool report_sweep(const Sweep *sweep, const char *picture, Error *error)
{
    size_t count = 0;
    ChartSeries *series = list_schedules(&sweep->problem, sweep->count, &count);
    Text csv = {0};
    text_add(
        &csv,
        "kernel,n,m,S,schedule,chosen,panel,peak_words,loads,stores,loads_a,lower_bound,ratio\n");
    bool ok = true;
    for (size_t point = 0; point < sweep->count; point++)
        for (size_t i = 0; ok && i < count; i++)
            ok = add_point(sweep, &series[i], point, &csv, error);
    ok = ok && (!picture || draw(sweep, series, count, picture, error));
    if (ok)
        fputs(text_string(&csv), stdout);
    text_free(&csv);
    for (size_t i = 0; i < count; i++)
        free(series[i].y);
    free(series);
    return ok;
}
