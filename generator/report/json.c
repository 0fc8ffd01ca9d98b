#include "report/report.h"

#include "base/memory.h"
#include "plan/bound.h"
#include "plan/ranks/distribution.h"
#include "plan/ranks/nearby.h"
#include "report/json.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void add_design(json_t *object, const Update *top)
{
    if (!top || top->design.kind == DESIGN_NONE)
        return;
    const Design *design = &top->design;
    set(object, "design", json_string(design_name(design)));
    set_count(object, "k", design->k);
    if (design->kind == DESIGN_CYCLIC) {
        char *q = bound_primorial(design->k);
        set(object, "q", json_string(q));
        free(q);
    }
    if (design->c > 0)
        set_count(object, "c", design->c);
    set_count(object, "l", top->rows - top->head);
}

static void add_traffic(json_t *object, const RankCost *cost)
{
    set_count(object, "loads", cost->loads);
    set_count(object, "stores", cost->stores);
    set_count(object, "sent", cost->sent);
    set_count(object, "received", cost->received);
    set_count(object, "peak_words", cost->peak);
}

/* Only a plan, and not a run, counts multiply-adds. They may pass 2^63. */
static json_t *list_ranks(const RankCost *cost, int64_t ranks, bool with_work)
{
    json_t *list = json_array();
    for (const RankCost *it = cost; it < cost + ranks; it++) {
        json_t *item = json_object();
        add_traffic(item, it);
        if (with_work)
            set(item, "multiply_adds",
                it->multiply_adds > INT64_MAX ? json_real((double)it->multiply_adds)
                                              : json_integer((json_int_t)it->multiply_adds));
        append(list, item);
    }
    return list;
}

static void add_distribution(json_t *object, const Plan *plan)
{
    const Distribution *distribution = plan->distribution;
    const Problem *problem = &plan->problem;
    set_count(object, "ranks", problem->ranks);
    set(object, "pattern", json_string(pattern_name(&distribution->pattern)));
    set_count(object, "layers", distribution->pattern.layers);
    set_count(object, "rounds", distribution->rounds);
    if (problem->any_m) {
        set_count(object, "sent_per_column", distribution->total.sent);
        return;
    }
    set_count(object, "sent", distribution->total.sent);
    set_count(object, "bytes_sent", distribution->total.sent * type_bytes(problem->type));
    set(object, "by_rank", list_ranks(distribution->share, problem->ranks, true));
}

static json_t *list_better(const Plan *plan)
{
    Standing better[MOST_NEARBY];
    json_t *list = json_array();
    for (int i = 0, count = nearby_better(plan, better); i < count; i++)
        append(list, json_integer(better[i].ranks));
    return list;
}

bool report_has_loads_a(const Kernel *kernel)
{
    return kernel->scales && kernel_operands(kernel) == 2;
}

/* With -m any the total is unknown, and the plan has counted one column. */
static void add_streamed(json_t *object, const Plan *plan, const char *key, const char *column_key)
{
    if (plan->problem.any_m)
        set(object, key, json_null());
    set_count(object, plan->problem.any_m ? column_key : key, plan->cost.streamed);
}

/* No count of words holds for every N. */
static void leave_n_open(json_t *object, const Plan *plan)
{
    static const char *const unknown[] = {"n",        "loads",
                                          "stores",   "lower_bound",
                                          "streamed", "streamed_per_column",
                                          "loads_a",  "loads_a_per_column"};
    for (size_t i = 0; i < COUNT_OF(unknown); i++)
        if (json_object_get(object, unknown[i]))
            set(object, unknown[i], json_null());
    if (!kernel_has_m(plan->problem.kernel))
        set(object, "m", json_null());
    set_count(object, "max_n", plan->problem.n);
}

static void add_plan(json_t *object, const Plan *plan)
{
    const Problem *problem = &plan->problem;
    set(object, "kernel", json_string(problem->kernel->name));
    if (problem->kernel->variant)
        set(object, "variant", json_string(problem->kernel->variant + strlen("--")));
    set_count(object, "n", problem->n);
    set_count(object, "m", problem->m);
    set_count(object, "S", problem->budget);
    set(object, "type", json_string(type_name(problem->type)));
    set(object, "schedule", json_string(plan->schedule));
    set(object, "fallback", plan->fallback ? json_string(plan->fallback) : json_null());
    set_count(object, "panel", plan->blocking.panel);
    set_count(object, "tile", plan->blocking.tile);
    set_count(object, "peak_words", plan->cost.peak);
    set_count(object, "loads", plan->cost.loads);
    set_count(object, "stores", plan->cost.stores);
    set_count(object, "lower_bound", bound_loads(problem));
    if (problem->kernel->scales)
        add_streamed(object, plan, "streamed", "streamed_per_column");
    if (report_has_loads_a(problem->kernel))
        add_streamed(object, plan, "loads_a", "loads_a_per_column");
    if (problem->any_m) {
        set(object, "m", json_null());
        set(object, "loads", json_null());
        set(object, "lower_bound", json_null());
    }
    if (plan->ranges)
        leave_n_open(object, plan);
    else
        add_design(object, plan_top_update(plan));
    if (plan->distribution)
        add_distribution(object, plan);
}

static void add_diagonal(json_t *object, const RunOutcome *outcome, const Kernel *kernel)
{
    const LeastPivot *least = &outcome->least_pivot;
    if (kernel->has_pivots || kernel_divisor(kernel) >= 0)
        set_count(object, "info", outcome->info);
    if (kernel->has_pivots) {
        set(object, "least_pivot", least->row ? json_real(least->ratio) : json_null());
        set(object, "least_pivot_row", least->row ? json_integer(least->row) : json_null());
    }
    bool known = outcome->info == 0 && isfinite(outcome->logdet);
    if (outcome->has_logdet)
        set(object, "logdet", known ? json_real(outcome->logdet) : json_null());
}

static void add_outcome(json_t *object, const RunOutcome *outcome, const Problem *problem)
{
    json_t *counted = json_object();
    set_count(counted, "loads", outcome->counted.loads);
    set_count(counted, "stores", outcome->counted.stores);
    set_count(counted, "peak_words", outcome->counted.peak_words);
    if (outcome->by_rank) {
        set_count(counted, "sent", outcome->sent);
        set(counted, "by_rank", list_ranks(outcome->by_rank, problem->ranks, false));
        set_count(object, "bytes_sent", (Wide)outcome->sent * type_bytes(problem->type));
    }
    set(object, "counted", counted);
    set_count(object, "bytes_read", outcome->bytes_read);
    set_count(object, "bytes_written", outcome->bytes_written);
    set(object, "scratch", json_boolean(outcome->scratch));
    set(object, "seconds", json_real(outcome->seconds));
    if (outcome->tally.taken) {
        set_count(object, "filled", outcome->tally.filled);
        set_count(object, "constant", outcome->tally.constant);
    }
    if (outcome->resumes)
        set(object, "resumed", json_real(outcome->kept_share));
    if (outcome->checked)
        set(object, "residual", json_real(outcome->residual));
    add_diagonal(object, outcome, problem->kernel);
}

json_t *plan_summary(const Plan *plan)
{
    json_t *object = json_object();
    add_plan(object, plan);
    return object;
}

/* Prints the object, and frees it. */
static void print(json_t *object)
{
    json_dumpf(object, stdout, JSON_INDENT(2));
    putchar('\n');
    json_decref(object);
}

void report_json(const Plan *plan, const RunOutcome *outcome)
{
    json_t *object = plan_summary(plan);
    if (outcome)
        add_outcome(object, outcome, &plan->problem);
    else if (plan->distribution)
        set(object, "better_ranks", list_better(plan));
    print(object);
}

void report_dry_run_json(const Plan *plan, DiskSpace space)
{
    json_t *object = plan_summary(plan);
    set_count(object, "output_bytes", space.output);
    set_count(object, "scratch_bytes", space.scratch);
    set_count(object, "disk_bytes", space.both);
    print(object);
}
