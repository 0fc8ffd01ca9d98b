/* Proves the head of an update: its blocks and zones partition its triangle, and each block fits.
 * Groups partition the rows, so the proof is on pairs of groups. */
#ifndef VERIFY_DESIGNS_H
#define VERIFY_DESIGNS_H

#include "verify/proof.h"

bool prove_head(const Proof *proof, const Update *update);

/* For each family: that its blocks hold every pair that it owes exactly once, and that they fit. */
bool prove_transversal(const Proof *proof, const Update *update);
bool prove_plane(const Proof *proof, const Update *update);
bool prove_listed(const Proof *proof, const Update *update);

/* That each pair of a plane's points lies in one block. */
bool prove_line(const Proof *proof, const Design *design);

#endif
