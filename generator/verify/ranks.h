/* Proves how a plan's blocks are shared among its ranks. */
#ifndef VERIFY_RANKS_H
#define VERIFY_RANKS_H

#include "verify/proof.h"

bool prove_distribution(const Proof *proof);

#endif
