#include "verify/leaves.h"

static isl_union_map *copy(isl_union_map *map)
{
    return isl_union_map_copy(map);
}

/* Takes `accesses`, which are the block's at each position. */
static bool prove_same_words(const Proof *proof, const Model *model, isl_union_set *instances,
                             isl_union_map *of_loops, isl_union_map *accesses)
{
    isl_union_map *given = isl_union_map_apply_range(copy(model->position), accesses);
    isl_union_map *differing = isl_union_map_subtract(copy(given), copy(of_loops));
    differing = isl_union_map_union(differing, isl_union_map_subtract(copy(of_loops), given));
    differing = isl_union_map_intersect_domain(differing, isl_union_set_copy(instances));
    return proof_require_none(proof, isl_union_map_wrap(differing),
                              "for %s, its block and the loops differ on the word %s");
}

/* A block streams its sources from the stores, before it writes anything, and its threads and ranks
 * share the elements in any way. So no other element of the block may come first. One that
 * overwrites a source may wait for words to be read, but not for words to be written. */
static bool prove_streams_apart(const Proof *proof, const Model *model, const Step *step,
                                const SymbolicScope *scope, isl_union_set *instances)
{
    isl_union_map *fed = isl_union_map_intersect_range(
        copy(block_overwrites(step->block) ? model->flow_across : model->across),
        model_instances_at(model, work_streamed(proof, step, scope)));
    return proof_require_none(
        proof,
        isl_union_map_wrap(isl_union_map_intersect_domain(fed, isl_union_set_copy(instances))),
        "%s must come before %s, but their block streams that from the store");
}

/* Threads finish a block's rows side by side. Only in factoring does one wait, for earlier rows. */
static bool prove_rows_apart(const Proof *proof, const Model *model, const Step *step,
                             const SymbolicScope *scope, isl_union_set *instances)
{
    if (step->block->finish == FINISH_NONE)
        return true;
    isl_union_map *row = model_coordinate(model, 'i');
    isl_union_map *across = isl_union_map_lex_gt_union_map(copy(row), copy(row));
    if (step->block->finish != FINISH_FACTOR)
        across = isl_union_map_union(across, isl_union_map_lex_lt_union_map(copy(row), copy(row)));
    isl_union_map_free(row);
    across = isl_union_map_intersect(across, copy(model->flow_across));
    across = isl_union_map_intersect_range(
        isl_union_map_intersect_domain(across, isl_union_set_copy(instances)),
        model_instances_at(model, work_finishing(proof, step, scope)));
    return proof_require_none(proof, isl_union_map_wrap(across),
                              "%s feeds %s, which another thread may run at the same time");
}

bool prove_block(const Proof *proof, const Model *model, const Step *step,
                 const SymbolicScope *scope)
{
    isl_union_set *instances = model_instances_at(model, work_of_step(proof, step, *scope));
    bool ok =
        prove_same_words(proof, model, instances, model->writes, work_writes(proof, step->block)) &&
        prove_same_words(proof, model, instances, model->reads, work_reads(proof, step->block)) &&
        prove_streams_apart(proof, model, step, scope, instances) &&
        prove_rows_apart(proof, model, step, scope, instances);
    isl_union_set_free(instances);
    return ok;
}
