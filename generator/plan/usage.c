#include "plan/usage.h"

#include "base/memory.h"
#include "plan/ranges.h"

#include <stdlib.h>
#include <string.h>

bool step_set_has(const StepSet *set, const Step *step)
{
    for (size_t i = 0; i < set->count; i++)
        if (set->at[i] == step)
            return true;
    return false;
}

static void add_step(StepSet *set, const Step *step)
{
    if (!step_set_has(set, step))
        APPEND(set->at, set->count, step);
}

static void add_kind(StepSet *blocks, const Step *step)
{
    for (size_t i = 0; i < blocks->count; i++)
        if (strcmp(blocks->at[i]->block->name, step->block->name) == 0)
            return;
    APPEND(blocks->at, blocks->count, step);
}

static bool note_visit(void *context, const Visit *visit)
{
    PlanUsage *usage = context;
    const Step *step = visit->step;
    if (step->kind == STEP_NEST && span_size(scope_span(visit->scope, step->extent)) == 0)
        return false;
    add_step(&usage->visited, step);
    usage->has_designs = usage->has_designs || (visit->update && visit->update->head > 0);
    if (step->block && (!visit->update || visit->update->head > 0))
        add_kind(&usage->blocks, step);
    usage->reads_back = usage->reads_back || (step->block && step->block->start == START_RESULT);
    return true;
}

static void note_skip(void *context, const Step *step)
{
    add_step(&((PlanUsage *)context)->skipped, step);
}

/* With N left open, any step may have work. */
static void note_tree(const Plan *plan, PlanUsage *usage, const Step *step)
{
    if (step->least > plan->problem.n || (step->kind == STEP_DESIGN && plan->update_count == 0))
        return;
    add_step(&usage->visited, step);
    if (step->most > 0)
        add_step(&usage->skipped, step);
    if (step->block && (step->kind == STEP_BLOCK || usage->has_designs))
        add_kind(&usage->blocks, step);
    usage->reads_back = usage->reads_back || (step->block && step->block->start == START_RESULT);
    if (step->routine)
        note_tree(plan, usage, step->routine->body);
    for (int i = 0; i < step->children; i++)
        note_tree(plan, usage, step->child[i]);
}

static PlanUsage usage_of_ranges(const Plan *plan)
{
    PlanUsage usage = {0};
    for (size_t i = 0; i < plan->update_count; i++)
        usage.has_designs = usage.has_designs || plan->updates[i].head > 0;
    for (size_t i = 0; i < plan->ranges->count; i++)
        if (ranges_first_alike(plan->ranges, i) == i)
            note_tree(plan, &usage, plan->ranges->plan[i]->root);
    return usage;
}

PlanUsage usage_of(const Plan *plan)
{
    if (plan->ranges)
        return usage_of_ranges(plan);
    PlanUsage usage = {0};
    plan_walk_distinct(plan, &(Walk){.visit = note_visit, .context = &usage, .skip = note_skip});
    return usage;
}

void usage_free(PlanUsage *usage)
{
    free(usage->visited.at);
    free(usage->skipped.at);
    free(usage->blocks.at);
}

bool usage_has_work(const PlanUsage *usage, const Step *step)
{
    if (!step_set_has(&usage->visited, step))
        return false;
    bool found = step->block || (step->routine && usage_has_work(usage, step->routine->body));
    for (int i = 0; i < step->children; i++)
        found = found || usage_has_work(usage, step->child[i]);
    return found;
}
