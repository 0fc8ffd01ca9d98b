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
    return update_group_start(update, design_member(&update->design, block, zone));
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

static bool prove_cyclic_complete(const Proof *proof, const Update *update)
{
    const Design *design = &update->design;
    int64_t needed = design->c * design->c, block = min(design->blocks, needed) % needed;
    if (design->zones != design->k || design->groups != design->k * design->c)
        return proof_refuse(proof,
                            "%" PRId64 " groups in %" PRId64 " zones are not k = %" PRId64
                            " zones of c = %" PRId64,
                            design->groups, design->zones, design->k, design->c);
    if (design->blocks == needed)
        return true;
    return proof_refuse(
        proof, "%s C[%" PRId64 ", %" PRId64 "], of block (%" PRId64 ", %" PRId64 ")",
        design->blocks < needed ? "no block holds" : "two blocks hold", first_row(update, block, 1),
        first_row(update, block, 0), block / design->c, block % design->c);
}

/* No block takes more from a zone than its first group, and block (0, 0) takes all of those. */
static bool prove_cyclic_fits(const Proof *proof, const Update *update)
{
    int64_t rows = 0, resident = 0;
    for (int64_t zone = 0; zone < update->design.k; zone++) {
        int64_t group = design_member(&update->design, 0, zone);
        int64_t size = update_group_start(update, group + 1) - update_group_start(update, group);
        resident += size * rows;
        rows += size;
    }
    return proof_fits(proof, layout_block_words(&proof->plan->layout, resident, rows),
                      "block (0, 0)");
}

/* Each zone is left to a smaller update, which is proved in its turn. */
static bool prove_zones(const Proof *proof, const Update *update)
{
    for (int64_t zone = 0, known = 0; zone < update->design.zones; zone++) {
        int64_t rows = update_zone_rows(update, zone);
        if (rows > 0 && rows != known && (rows >= update->rows || !plan_update(proof->plan, rows)))
            return proof_refuse(proof,
                                "nothing updates zone %" PRId64 ", of %" PRId64
                                " rows, in the update of %" PRId64,
                                zone, rows, update->rows);
        known = rows;
    }
    return true;
}

bool prove_head(const Proof *proof, const Update *update)
{
    if (update->head < 0 || update->head > update->rows)
        return proof_refuse(proof, "a design on %" PRId64 " rows overruns a triangle of %" PRId64,
                            update->head, update->rows);
    if (update->design.kind == DESIGN_NONE)
        return update->head == 0 || proof_refuse(proof, "no block holds C[0, 0]");
    return prove_cyclic_complete(proof, update) && prove_cyclic_disjoint(proof, update) &&
           prove_cyclic_fits(proof, update) && prove_zones(proof, update);
}
