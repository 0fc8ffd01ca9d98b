/* Tells one job from another, for --resume. */
#ifndef RUN_FINGERPRINT_H
#define RUN_FINGERPRINT_H

#include "run/route.h"
#include "run/state.h"

/* It reads every input whole, since a file's dates do not show every change. `compiled` is the plan
 * whose kernel runs. */
bool fingerprint_take(Job *job, const Plan *compiled, const Route *route, Fingerprint *fingerprint,
                      Error *error);

#endif
