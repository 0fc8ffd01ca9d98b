/* No dependence joins two words of an update, so any owners will do for it. To finish a block is
 * the naive loops again, with slabs for rows and tiles for words, and with an owner for each
 * tile. */
#include "verify/ranks.h"

#include "kernels/trsm.h"
#include "plan/ranks/count.h"
#include "tg_pattern.h"
#include "verify/designs.h"
#include "verify/model.h"

static bool prove_owners(const Proof *proof, const Distribution *distribution)
{
    const Pattern *pattern = &distribution->pattern;
    int64_t blocks =
        pattern->family == TG_PENCIL ? TG_PENCIL_RIM + 1 : triangle(pattern->order - 1);
    if (pattern_is_plane(pattern)) {
        Design plane = pattern_design(pattern);
        plane.table = distribution->line;
        blocks = design_blocks(&plane);
        if (!prove_line(proof, &plane))
            return false;
    }
    return (blocks <= pattern->blocks &&
            pattern->layers * pattern->blocks <= proof->plan->problem.ranks) ||
           proof_refuse(proof, "a block of the pattern has no rank");
}

/* Layers run the terms of one sum at once, and each starts from zero. */
static bool prove_layers_independent(const Proof *proof, const Distribution *distribution)
{
    const Problem *problem = &proof->plan->problem;
    if (distribution->pattern.layers == 1)
        return true;
    Model model = model_create(proof->ctx, problem_first_loops(problem), problem->exact_order);
    isl_union_map *columns =
        isl_union_map_apply_range(isl_union_map_copy(model.position),
                                  map_from_format(proof->ctx, "{ [i, j, p] -> [p] : p >= 0 }"));
    isl_union_map *across = isl_union_map_lex_lt_union_map(isl_union_map_copy(columns), columns);
    across = isl_union_map_intersect(across, isl_union_map_copy(model.dependences));
    model_free(&model);
    return proof_require_none(proof, isl_union_map_wrap(across),
                              "%s must come before %s, which may be in another layer");
}

static bool prove_ranks_fit(const Proof *proof, const Distribution *distribution)
{
    const Problem *problem = &proof->plan->problem;
    int64_t room = min(problem->budget, distribution->total.peak);
    for (int64_t rank = 0; rank < problem->ranks; rank++)
        if (distribution->share[rank].peak > room)
            return proof_refuse(proof, "rank %" PRId64 " takes %" PRId64 " words, but has %" PRId64,
                                rank, distribution->share[rank].peak, room);
    return true;
}

/* A rank waits for what it is sent only between phases, so a dependence within one would be a race.
 */
static bool prove_phases_in_order(const Proof *proof, const Model *tiles,
                                  const Finishing *finishing)
{
    isl_union_map *phase = isl_union_map_read_from_str(proof->ctx, finishing->phases);
    isl_union_set *untimed = isl_union_set_subtract(
        isl_union_set_copy(tiles->instances), isl_union_map_domain(isl_union_map_copy(phase)));
    isl_union_map *not_before = isl_union_map_lex_ge_union_map(isl_union_map_copy(phase), phase);
    isl_union_set *racing = isl_union_map_wrap(
        isl_union_map_intersect(not_before, isl_union_map_copy(tiles->dependences)));
    bool ok = proof_require_none(proof, untimed, "no rank runs %s on tiles") &&
              proof_require_none(proof, isl_union_set_copy(racing),
                                 "%s on tiles must come a phase before %s");
    isl_union_set_free(racing);
    return ok;
}

/* An instance runs where the tile that it writes is. Any other tile of the result that it reads
 * must be sent there. */
static bool prove_reads_arrive(const Proof *proof, const Model *tiles, const char *result,
                               const Finishing *finishing)
{
    isl_union_map *named = map_from_format(proof->ctx, "{ [i, j] -> %s[i, j] }", result);
    isl_union_map *receives = isl_union_map_read_from_str(proof->ctx, finishing->receives);
    receives = isl_union_map_apply_range(
        isl_union_map_apply_domain(receives, isl_union_map_copy(named)), named);
    isl_union_map *at_hand = isl_union_map_apply_range(isl_union_map_copy(tiles->writes), receives);
    at_hand = isl_union_map_union(at_hand, isl_union_map_copy(tiles->writes));
    isl_union_map *of_result = isl_union_map_intersect_range(
        isl_union_map_copy(tiles->reads),
        isl_union_set_universe(isl_union_map_range(isl_union_map_copy(tiles->writes))));
    isl_union_map *missing = isl_union_map_subtract(of_result, at_hand);
    return proof_require_none(proof, isl_union_map_wrap(missing),
                              "%s on tiles reads %s, which is not sent to its rank");
}

static bool prove_finishing(const Proof *proof, const Loops *loops, const char *result,
                            const Finishing *finishing)
{
    Model tiles = model_create(proof->ctx, loops, true);
    const bool ok = prove_phases_in_order(proof, &tiles, finishing) &&
                    prove_reads_arrive(proof, &tiles, result, finishing);
    model_free(&tiles);
    return ok;
}

bool prove_distribution(const Proof *proof)
{
    const Distribution *distribution = proof->plan->distribution;
    if (!prove_owners(proof, distribution) || !prove_layers_independent(proof, distribution) ||
        !prove_ranks_fit(proof, distribution))
        return false;
    const Problem *problem = &proof->plan->problem;
    const Kernel *kernel = problem->kernel;
    if (kernel->has_pivots)
        return prove_finishing(proof, problem_first_loops(problem),
                               kernel->operand[kernel_result(kernel)].name,
                               &distribution->factoring);
    return kernel_divisor(kernel) < 0 ||
           prove_finishing(proof, trsm_loops(false), "b", &distribution->solving);
}
