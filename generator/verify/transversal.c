#include "base/memory.h"
#include "verify/designs.h"

#include <isl/constraint.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val.h>
#include <stdlib.h>

/* The set of e with 0 < e < c and d·e ≡ 0 (mod c), as points [e, d·e / c]. There can be thousands
 * of these in a plan, and parsing one takes longer than deciding it. */
static isl_union_set *zero_divisors(isl_ctx *ctx, int64_t d, int64_t c)
{
    isl_space *space = isl_space_set_alloc(ctx, 0, 2);
    isl_constraint *multiple = isl_constraint_alloc_equality(isl_local_space_from_space(space));
    multiple = isl_constraint_set_coefficient_si(multiple, isl_dim_set, 0, (int)d);
    multiple = isl_constraint_set_coefficient_si(multiple, isl_dim_set, 1, (int)-c);
    isl_set *set = isl_set_from_basic_set(isl_basic_set_from_constraint(multiple));
    set = isl_set_lower_bound_si(set, isl_dim_set, 0, 1);
    return isl_union_set_from_set(isl_set_upper_bound_si(set, isl_dim_set, 0, (int)(c - 1)));
}

static int64_t first_row(const Update *update, int64_t block, int64_t zone)
{
    const Design *design = &update->design;
    RowGroup *group = allocate((size_t)design->k, sizeof *group);
    design_block(design, design->groups, block, group);
    int64_t row = update_group_start(update, group[zone].first);
    free(group);
    return row;
}

/* Blocks (0, 0) and (0, e) agree in zone 1, and in zone 1 + d when d·e ≡ 0. */
static bool prove_distance(const Proof *proof, const Update *update, int64_t d)
{
    isl_point *witness = NULL;
    if (proof_none(proof, zero_divisors(proof->ctx, d, update->design.c), &witness))
        return true;
    if (witness)
        proof_refuse(proof,
                     "blocks (0, 0) and (0, %" PRId64 ") both hold C[%" PRId64 ", %" PRId64 "]\n"
                     "c = %" PRId64 " shares a factor with %" PRId64 "; with k = %" PRId64
                     " it must be coprime with every number up to %" PRId64,
                     point_coordinate(witness, 0), first_row(update, 0, 1 + d),
                     first_row(update, 0, 1), update->design.c, d, update->design.k,
                     update->design.k - 2);
    isl_point_free(witness);
    return false;
}

/* Two zones have c² pairs of groups, so the c² blocks cover them if no two share a pair. Zone 0
 * gives j, and any other zone then gives i. Two other zones, d apart, give j·d mod c, and so j if
 * multiplying by d is injective. It is for every d if and only if it is for their product. */
static bool prove_cyclic_disjoint(const Proof *proof, const Update *update)
{
    const Design *design = &update->design;
    int64_t product = 1;
    for (int64_t d = 2; d <= design->k - 2; d++)
        product = product * d % design->c;
    isl_point *witness = NULL;
    if (proof_none(proof, zero_divisors(proof->ctx, product, design->c), &witness))
        return true;
    isl_point_free(witness);
    for (int64_t d = 2; d <= design->k - 2; d++)
        if (!prove_distance(proof, update, d))
            return false;
    return proof_abandon(proof);
}

static bool prove_complete(const Proof *proof, const Update *update)
{
    const Design *design = &update->design;
    return design->groups == design->k * design->c ||
           proof_refuse(proof, "%" PRId64 " groups are not k = %" PRId64 " zones of c = %" PRId64,
                        design->groups, design->k, design->c);
}

/* In GF(c), zones 1 and u give j·x^(u - 2), and zones u and u + d give that times x^d - 1. These
 * maps are linear. They are injective if x moves every element but 0 along one cycle, and d is
 * less than its length. */
static bool prove_field_disjoint(const Proof *proof, const Update *update)
{
    const Design *design = &update->design;
    const FiniteField *field = &design->field;
    if (field->order != design->c || !is_prime_power(design->c) ||
        field->prime != least_prime_factor(design->c))
        return proof_refuse(proof, "there is no field of c = %" PRId64 " elements", design->c);
    int64_t period = field_period(field);
    if (period > 0 && period <= design->k - 3)
        return proof_refuse(proof,
                            "blocks (0, 0) and (0, 1) both hold C[%" PRId64 ", %" PRId64 "]\n"
                            "in GF(%" PRId64 "), k can be at most %" PRId64,
                            first_row(update, 0, 2 + period), first_row(update, 0, 2), design->c,
                            period + 2);
    return period == design->c - 1 ||
           proof_refuse(proof, "x does not generate GF(%" PRId64 ")", design->c);
}

/* The apex meets each light zone in that zone's block, and the heavy zone in the smaller update. */
static bool prove_apex(const Proof *proof, const Update *update)
{
    const Design *design = &update->design;
    if (design->heavy < 0 || design->apex < 0 || design->heavy + design->apex > update->head)
        return proof_refuse(proof, "the heavy zone and the apex overrun the head");
    return proof_fits(
        proof,
        design_block_cost(design, update->head, &proof->plan->blocking, design->c * design->c).peak,
        "the first light zone");
}

/* No block takes more from a zone than its first group, and block (0, 0) takes all of those. */
bool prove_transversal(const Proof *proof, const Update *update)
{
    const Design *design = &update->design;
    return prove_complete(proof, update) &&
           (design->kind == DESIGN_FIELD ? prove_field_disjoint(proof, update)
                                         : prove_cyclic_disjoint(proof, update)) &&
           (!design->heavy || prove_apex(proof, update)) &&
           proof_fits(proof,
                      design_block_cost(design, update->head, &proof->plan->blocking, 0).peak,
                      "block (0, 0)");
}
