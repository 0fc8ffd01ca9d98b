/* Proves the head of an update: its blocks and zones partition its triangle, and each block fits.
 * Groups partition the rows, so the proof is on pairs of groups. */
#ifndef VERIFY_DESIGNS_H
#define VERIFY_DESIGNS_H

#include "verify/proof.h"

bool prove_head(const Proof *proof, const Update *update);

#endif
