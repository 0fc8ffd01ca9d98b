/* Proves, for every size at once, that a subtree runs the statement instances that it owes. */
#ifndef VERIFY_STEPS_H
#define VERIFY_STEPS_H

#include "verify/proof.h"

/* A whole pass of the kernel: each instance once, each dependence in order, and the right words. */
bool prove_pass(const Proof *proof, const Routine *pass);

/* The strip of a STEP_DESIGN covers the rows after the head, once. */
bool prove_strip(const Proof *proof, const Step *design);

#endif
