/* Proves a plan's loop nests, once for all the arguments that it calls them with. */
#ifndef VERIFY_NESTS_H
#define VERIFY_NESTS_H

#include "verify/model.h"
#include "verify/proof.h"

/* The strip's nest runs rows [head, end) of the update on [top, end). */
bool prove_strip_nest(const Proof *proof, const Model *syrk);

/* The stage's nest runs all that uses columns [first, last). */
bool prove_stage_nest(const Proof *proof, const Model *cholesky);

#endif
