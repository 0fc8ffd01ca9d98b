/* The proof follows the plan's tree:
 *
 *     the root   runs the kernel's passes in order
 *     a pass     runs its naive loops, by isl, with each update in it taken as one block
 *     an update  is a design on its head, whose zones are smaller updates, and a strip of tiles
 *     a block    fits the workspace, in every shape that it takes */
#include "verify/verify.h"

#include "plan/ranges.h"
#include "verify/designs.h"
#include "verify/ranges.h"
#include "verify/ranks.h"
#include "verify/steps.h"

#include <stdlib.h>

static bool prove_passes(const Proof *proof, const Step *root)
{
    const Plan *plan = proof->plan;
    const Loops *loops[MOST_PASSES + 1] = {0}, *const *next = loops;
    plan->problem.kernel->loops(&plan->problem, loops);
    for (int i = 0; i < root->children; i++) {
        const Step *step = root->child[i];
        if (step->block && step->block->shape == BLOCK_DIAGONAL && next == loops)
            continue;
        if (!step->routine || !*next || step->routine->loops != *next++)
            return proof_refuse(proof, "its step %d is not the kernel's next pass", i + 1);
        if (!prove_pass(proof, step->routine))
            return false;
    }
    return !*next || proof_refuse(proof, "no step runs %s", (*next)->statements);
}

/* The walk that checks each block and update, and whether it has found them all to be right. */
typedef struct {
    const Proof *proof;
    bool ok;
    const Step *design; /* that it has met */
} BlockCheck;

static bool prove_block_fits(const Proof *proof, const Visit *visit)
{
    const Step *step = visit->step;
    const int64_t words = visit_cost(visit, &proof->plan->problem, &proof->plan->blocking).peak;
    if (words <= proof_room(proof))
        return true;
    char *name = string_format("%s on %" PRId64 " × %" PRId64, step->block->name,
                               span_size(scope_span(visit->scope, step->rows)),
                               span_size(scope_span(visit->scope, step->columns)));
    bool ok = proof_fits(proof, words, name);
    free(name);
    return ok;
}

/* A walk would pass over an update that the plan lacks, so each call looks for its own. */
static bool prove_update_exists(const Proof *proof, const Visit *call)
{
    Span rows = scope_span(call->scope, call->step->argument[0]);
    return span_size(rows) == 0 || plan_update(proof->plan, span_size(rows)) ||
           proof_refuse(proof, "nothing updates C[%" PRId64 ", %" PRId64 "]", rows.first,
                        rows.first);
}

static bool prove_strip_shape(const Proof *proof, const Tiling *strips, size_t index)
{
    const StripShape *shape = &strips->strip[index];
    return (strips->end[index] <= shape->trapezoid_end &&
            shape->trapezoid_end <= proof->plan->problem.n) ||
           proof_refuse(proof, "the trapezoid of strip %zu cannot end at row %" PRId64, index,
                        shape->trapezoid_end);
}

/* isl has shown that any tiles will do, if they partition the nest's extent. */
static bool prove_partition(const Proof *proof, const Visit *nest)
{
    const Tiling *tiling = &nest->step->tiling;
    if (!tiling->end)
        return (tiling->by_strip ? nest->scope->height : tiling->size) > 0 ||
               proof_refuse(proof, "a nest has empty tiles");
    const char *name = tiling->strip ? "strip" : "stage";
    const Span extent = scope_span(nest->scope, nest->step->extent);
    int64_t done = extent.first;
    for (size_t i = 0; i < tiling->count; i++) {
        const int64_t first = i ? tiling->end[i - 1] : 0, last = tiling->end[i];
        if (first < extent.first || first >= extent.last)
            continue;
        if (first != done || last <= first || last > extent.last)
            return proof_refuse(proof, "%s %zu cannot run from %" PRId64 " to %" PRId64, name, i,
                                first, last);
        if (tiling->strip && !prove_strip_shape(proof, tiling, i))
            return false;
        done = last;
    }
    return done == extent.last || proof_refuse(proof, "no %s runs term %" PRId64, name, done);
}

static bool check_visit(void *context, const Visit *visit)
{
    BlockCheck *check = context;
    const Step *step = visit->step;
    if (!check->ok)
        return false;
    if (visit->update) {
        check->ok = prove_head(check->proof, visit->update);
        check->design = step;
    } else if (step->block) {
        check->ok = prove_block_fits(check->proof, visit);
    } else if (step->kind == STEP_NEST) {
        check->ok = prove_partition(check->proof, visit);
    } else if (step->routine && step->routine->body->kind == STEP_DESIGN) {
        check->ok = prove_update_exists(check->proof, visit);
    }
    return check->ok;
}

/* `*design` gets the step that runs updates, if the walk meets one. */
static bool prove_blocks(const Proof *proof, const Step **design)
{
    const Plan *plan = proof->plan;
    BlockCheck check = {proof, true, NULL};
    plan_walk_distinct(plan, &(Walk){.visit = check_visit, .context = &check});
    *design = check.design;
    return check.ok;
}

static bool prove_updates_rise(const Proof *proof)
{
    const Plan *plan = proof->plan;
    for (size_t i = 1; i < plan->update_count; i++)
        if (plan->updates[i - 1].rows >= plan->updates[i].rows)
            return proof_refuse(proof, "its updates are out of order, so one could be missed");
    return true;
}

/* It finds the usage on the way, since only a sound plan can be walked to its end. */
static bool prove_fixed(const Proof *proof, PlanUsage *usage)
{
    const Plan *plan = proof->plan;
    const Step *design = NULL;
    if (!prove_blocks(proof, &design))
        return false;
    *usage = usage_of(plan);
    return (!design || prove_strip(proof, design)) && prove_passes(proof, plan->root) &&
           (!plan->distribution || prove_distribution(proof));
}

static const Step *find_design(const Step *step)
{
    const Step *found = step->kind == STEP_DESIGN ? step
                        : step->routine           ? find_design(step->routine->body)
                                                  : NULL;
    for (int i = 0; !found && i < step->children; i++)
        found = find_design(step->child[i]);
    return found;
}

/* At a smaller N, each block is a part of one at the range's largest. isl's proof is for every N.
 */
static bool prove_range(const Proof *proof, size_t index)
{
    const Plan *plan = proof->plan, *range = plan->ranges->plan[index];
    Plan *largest = ranges_plan_at(plan, range->problem.n, range->problem.m);
    Proof at_largest = *proof;
    const Step *design = NULL;
    largest->cost.peak = plan->cost.peak;
    at_largest.plan = largest;
    const bool ok = prove_blocks(&at_largest, &design);
    plan_free(largest);
    if (!ok || ranges_first_alike(plan->ranges, index) < index)
        return ok;
    design = plan->update_count > 0 ? find_design(range->root) : NULL;
    return (!design || prove_strip(proof, design)) && prove_passes(proof, range->root);
}

static bool prove_ranges(const Proof *proof, PlanUsage *usage, unsigned long operations)
{
    const Ranges *ranges = proof->plan->ranges;
    *usage = usage_of(proof->plan);
    bool ok = (!ranges->direct || plan_verify_within(ranges->direct, operations, proof->error)) &&
              prove_range_table(proof);
    for (size_t i = 0; ok && i < ranges->count; i++)
        ok = prove_range(proof, i);
    return ok;
}

bool plan_verify_within(const Plan *plan, unsigned long operations, Error *error)
{
    PlanUsage usage = {0};
    ParsedSets parsed = {0};
    Proof proof = {quiet_context(), plan, error, &usage, &parsed};
    isl_ctx_set_max_operations(proof.ctx, operations);
    bool ok =
        prove_updates_rise(&proof) &&
        (plan->ranges ? prove_ranges(&proof, &usage, operations) : prove_fixed(&proof, &usage)) &&
        proof_fits(&proof, proof_workspace(&proof), "the largest block");
    usage_free(&usage);
    parsed_free(&parsed);
    return proof_close(&proof, ok);
}

bool plan_verify(const Plan *plan, Error *error)
{
    return plan_verify_within(plan, 0, error);
}

bool plan_verify_overrides(const Plan *plan, Error *error)
{
    return !problem_has_overrides(&plan->problem) || plan_verify(plan, error);
}
