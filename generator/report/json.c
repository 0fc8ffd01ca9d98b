#include "report/report.h"

#include "plan/bound.h"
#include "plan/nearby.h"
#include "plan/sharing.h"

#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Takes `value`. */
static void set(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) != 0)
        die("out of memory");
}

static void set_count(json_t *object, const char *key, Wide count)
{
    set(object, key, json_integer((json_int_t)count));
}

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

/* Takes `item`. */
static void append(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) != 0)
        die("out of memory");
}

static void add_traffic(json_t *object, const Share *share)
{
    set_count(object, "loads", share->loads);
    set_count(object, "stores", share->stores);
    set_count(object, "sent", share->sent);
    set_count(object, "received", share->received);
    set_count(object, "peak_words", share->peak);
}

/* Only a plan knows the work, which may pass 2^63. */
static json_t *list_shares(const Share *share, int64_t ranks, bool with_work)
{
    json_t *list = json_array();
    for (const Share *it = share; it < share + ranks; it++) {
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

static void add_sharing(json_t *object, const Plan *plan)
{
    const Sharing *sharing = plan->sharing;
    const Problem *problem = &plan->problem;
    set_count(object, "ranks", problem->ranks);
    set(object, "pattern", json_string(pattern_name(&sharing->pattern)));
    set_count(object, "layers", sharing->pattern.layers);
    set_count(object, "rounds", sharing->rounds);
    if (problem->any_m) {
        set_count(object, "sent_per_column", sharing->total.sent);
        return;
    }
    set_count(object, "sent", sharing->total.sent);
    set_count(object, "bytes_sent", sharing->total.sent * type_bytes(problem->type));
    set(object, "by_rank", list_shares(sharing->share, problem->ranks, true));
}

static json_t *list_better(const Plan *plan)
{
    Standing better[MOST_NEARBY];
    json_t *list = json_array();
    for (int i = 0, count = nearby_better(plan, better); i < count; i++)
        append(list, json_integer(better[i].ranks));
    return list;
}

static void add_plan(json_t *object, const Plan *plan)
{
    const Problem *problem = &plan->problem;
    set(object, "kernel", json_string(kernel_name(problem->kernel)));
    set_count(object, "n", problem->n);
    set_count(object, "m", problem->m);
    set_count(object, "S", problem->budget);
    set(object, "type", json_string(type_name(problem->type)));
    set(object, "schedule", json_string(plan->schedule));
    set(object, "fallback", plan->fallback ? json_string(plan->fallback) : json_null());
    set_count(object, "panel", plan->layout.panel);
    set_count(object, "tile", plan->layout.tile);
    set_count(object, "peak_words", plan_peak(plan));
    set_count(object, "loads", plan->cost.loads);
    set_count(object, "stores", plan->cost.stores);
    set_count(object, "lower_bound", bound_loads(problem));
    if (problem->kernel == KERNEL_SYRK)
        set_count(object, "loads_a", plan_source_loads(plan));
    if (problem->any_m) {
        const char *unknown[] = {"m", "loads", "loads_a", "lower_bound"};
        for (size_t i = 0; i < sizeof unknown / sizeof *unknown; i++)
            set(object, unknown[i], json_null());
        set_count(object, "loads_a_per_column", plan_source_loads(plan));
    }
    add_design(object, plan_top_update(plan));
    if (plan->sharing)
        add_sharing(object, plan);
}

static void add_outcome(json_t *object, const Outcome *outcome, const Problem *problem)
{
    const Kernel kernel = problem->kernel;
    json_t *counted = json_object();
    set_count(counted, "loads", outcome->counted.loads);
    set_count(counted, "stores", outcome->counted.stores);
    set_count(counted, "peak_words", outcome->counted.peak_words);
    if (outcome->share) {
        set_count(counted, "sent", outcome->sent);
        set(counted, "by_rank", list_shares(outcome->share, problem->ranks, false));
        set_count(object, "bytes_sent", (Wide)outcome->sent * type_bytes(problem->type));
    }
    set(object, "counted", counted);
    set_count(object, "bytes_read", outcome->bytes_read);
    set_count(object, "bytes_written", outcome->bytes_written);
    set(object, "scratch", json_boolean(outcome->scratch));
    set(object, "seconds", json_real(outcome->seconds));
    if (outcome->checked)
        set(object, "residual", json_real(outcome->residual));
    if (kernel == KERNEL_SYRK)
        return;
    if (kernel == KERNEL_CHOLESKY) {
        const Pivot *least = &outcome->least_pivot;
        set_count(object, "info", outcome->info);
        set(object, "least_pivot", least->number ? json_real(least->share) : json_null());
        set(object, "least_pivot_row", least->number ? json_integer(least->number) : json_null());
    }
    bool known = outcome->info == 0 && isfinite(outcome->logdet);
    set(object, "logdet", known ? json_real(outcome->logdet) : json_null());
}

/* Takes `object`. */
static void print(json_t *object)
{
    json_dumpf(object, stdout, JSON_INDENT(2));
    putchar('\n');
    json_decref(object);
}

void report_json(const Plan *plan, const Outcome *outcome)
{
    json_t *object = json_object();
    add_plan(object, plan);
    if (outcome)
        add_outcome(object, outcome, &plan->problem);
    else if (plan->sharing)
        set(object, "better_ranks", list_better(plan));
    print(object);
}

void report_route_json(const Plan *plan, Space space)
{
    json_t *object = json_object();
    add_plan(object, plan);
    set_count(object, "output_bytes", space.output);
    set_count(object, "scratch_bytes", space.scratch);
    set_count(object, "disk_bytes", space.both);
    print(object);
}
