/* Proves one block, for any bounds. */
#ifndef VERIFY_LEAVES_H
#define VERIFY_LEAVES_H

#include "verify/model.h"
#include "verify/work.h"

/* It touches the same words as the loops, and may run its work in the way that the templates do. */
bool prove_block(const Proof *proof, const Model *model, const Step *step,
                 const SymbolicScope *scope);

#endif
