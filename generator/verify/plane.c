/* Shifts of a line hold the pair of points {a, b} once for each way to write a - b as a difference
 * of two of its points. Its c(c + 1) differences are as many as there are, so it is enough that
 * they are distinct. Point t has its diagonal tile in shift t, which holds it as the line holds 0.
 * Removing the line and its points leaves every other pair where it was. */
#include "plan/designs/plane.h"
#include "base/memory.h"
#include "verify/designs.h"

#include <stdlib.h>

static bool prove_well_formed(const Proof *proof, const Design *design)
{
    Design whole = plane_design(design->kind, design->c);
    if (design->groups != whole.groups || design->k != whole.k)
        return proof_refuse(proof,
                            "blocks of %" PRId64 " on %" PRId64
                            " groups are not the %s plane of order %" PRId64,
                            design->k, design->groups, design_name(design), design->c);
    bool rising = design->table[0] == 0 && design->table[design->c] < plane_points(design);
    for (int64_t u = 0; u < design->c; u++)
        rising = rising && design->table[u] < design->table[u + 1];
    return rising ||
           proof_refuse(proof, "the points of a line do not rise from 0 within the plane");
}

static bool prove_differences_distinct(const Proof *proof, const Design *design)
{
    int64_t points = plane_points(design);
    const int32_t *line = design->table;
    int32_t *start = allocate((size_t)points, sizeof *start); /* by difference: its point, plus 1 */
    bool ok = true;
    for (int64_t u = 0; ok && u <= design->c; u++) {
        for (int64_t v = 0; ok && v <= design->c; v++) {
            int64_t difference = (line[v] - line[u] + points) % points;
            if (u != v && start[difference])
                ok = proof_refuse(proof,
                                  "lines 0 and %" PRId64 " of the plane both hold points %" PRId64
                                  " and %" PRId64,
                                  (int64_t)line[u] - (start[difference] - 1), (int64_t)line[u],
                                  (int64_t)line[v]);
            start[difference] = line[u] + 1;
        }
    }
    free(start);
    return ok;
}

bool prove_line(const Proof *proof, const Design *design)
{
    return prove_well_formed(proof, design) && prove_differences_distinct(proof, design);
}

bool prove_plane(const Proof *proof, const Update *update)
{
    const Design *design = &update->design;
    return prove_line(proof, design) &&
           proof_fits(proof, plane_cost(design, update->head, &proof->plan->blocking).peak,
                      "the plane's largest block");
}
