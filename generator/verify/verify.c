/* The proof follows the plan's tree. Each step owes a set of statement instances, and is proved to
 * run them given that its children run theirs:
 *
 *     stages     split Cholesky by the column p, in an order that no dependence goes against
 *     a stage    is a nest, whose trailing call is an update
 *     an update  is a head, whose zones are updates, and a strip, which is a nest
 *
 * The parts of an update may run in any order, because no dependence joins two of its elements. */
#include "verify/verify.h"

#include "verify/designs.h"
#include "verify/nests.h"
#include "verify/ranks.h"

static bool prove_elements_independent(const Proof *proof, const Model *syrk)
{
    isl_union_map *across =
        isl_union_map_subtract(isl_union_map_copy(syrk->dependences), model_same_element(syrk));
    return proof_require_none(proof, isl_union_map_wrap(across), "%s must come before %s");
}

static bool prove_updates(const Proof *proof)
{
    const Plan *plan = proof->plan;
    for (size_t i = 0; i < plan->update_count; i++) {
        if (i > 0 && plan->updates[i - 1].rows >= plan->updates[i].rows)
            return proof_refuse(proof, "its updates are out of order, so one could be missed");
        if (!prove_head(proof, &plan->updates[i]))
            return false;
    }
    Model syrk = model_create(proof->ctx, KERNEL_SYRK, plan->problem.exact_order);
    bool ok = prove_elements_independent(proof, &syrk) && prove_strip_nest(proof, &syrk);
    model_free(&syrk);
    return ok;
}

static bool prove_update_exists(const Proof *proof, int64_t first)
{
    int64_t rows = proof->plan->problem.n - first;
    return rows == 0 || plan_update(proof->plan, rows) ||
           proof_refuse(proof, "nothing updates C[%" PRId64 ", %" PRId64 "]", first, first);
}

static bool prove_columns_in_order(const Proof *proof, const Model *cholesky)
{
    isl_union_map *column =
        isl_union_map_apply_range(isl_union_map_copy(cholesky->position),
                                  map_from_format(proof->ctx, "{ [i, j, p] -> [p] }"));
    isl_union_map *backward = isl_union_map_lex_gt_union_map(isl_union_map_copy(column), column);
    backward = isl_union_map_intersect(backward, isl_union_map_copy(cholesky->dependences));
    return proof_require_none(proof, isl_union_map_wrap(backward), "%s must come before %s");
}

static bool prove_stages_partition(const Proof *proof)
{
    const Plan *plan = proof->plan;
    int64_t done = 0;
    for (size_t i = 0; i < plan->stage_count; done = plan->stages[i++].last) {
        const Stage *stage = &plan->stages[i];
        if (stage->first > done)
            return proof_refuse(proof, "root[%" PRId64 "] has not run when stage %zu needs it",
                                done, i);
        if (stage->first < done)
            return proof_refuse(proof, "stage %zu runs root[%" PRId64 "] again", i, stage->first);
        if (stage->last <= stage->first || stage->last > plan->problem.n)
            return proof_refuse(proof, "stage %zu cannot end at column %" PRId64, i, stage->last);
        if (!prove_update_exists(proof, stage->last))
            return false;
    }
    return done == plan->problem.n || proof_refuse(proof, "no stage runs root[%" PRId64 "]", done);
}

static bool prove_stages(const Proof *proof)
{
    Model cholesky = model_create(proof->ctx, KERNEL_CHOLESKY, proof->plan->problem.exact_order);
    bool ok = prove_stages_partition(proof) && prove_columns_in_order(proof, &cholesky) &&
              prove_stage_nest(proof, &cholesky);
    model_free(&cholesky);
    return ok;
}

bool plan_verify_within(const Plan *plan, unsigned long operations, Error *error)
{
    Proof proof = {quiet_context(), plan, error};
    isl_ctx_set_max_operations(proof.ctx, operations);
    bool syrk = plan->problem.kernel == KERNEL_SYRK;
    bool ok = prove_updates(&proof) &&
              (syrk ? prove_update_exists(&proof, 0) : prove_stages(&proof)) &&
              proof_fits(&proof, plan->cost.peak, "the largest block") &&
              (!plan->distribution || prove_distribution(&proof));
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
