/* What a plan for -n any must prove, besides each range's plan at its largest N. */
#ifndef VERIFY_RANGES_H
#define VERIFY_RANGES_H

#include "verify/proof.h"

/* That every N has a range, that every update is legal for all the rows that it serves, and that a
 * block which only a smaller N reaches fits too. */
bool prove_range_table(const Proof *proof);

#endif
