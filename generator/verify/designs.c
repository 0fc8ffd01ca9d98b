#include "verify/designs.h"

/* Each zone is left to a smaller update, which is proved in its turn. */
static bool prove_zones(const Proof *proof, const Update *update)
{
    for (int64_t zone = 0, known = 0; zone < design_zones(&update->design); zone++) {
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
    switch (update->design.kind) {
    case DESIGN_CYCLIC:
    case DESIGN_FIELD:
        return prove_transversal(proof, update) && prove_zones(proof, update);
    case DESIGN_PROJECTIVE:
    case DESIGN_AFFINE:
        return prove_plane(proof, update);
    case DESIGN_LISTED:
        return prove_listed(proof, update);
    case DESIGN_NONE:
        break;
    }
    return update->head == 0 || proof_refuse(proof, "no block holds C[0, 0]");
}
