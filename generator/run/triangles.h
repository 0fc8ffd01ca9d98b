/* What a run says of the triangle that it does not read. */
#ifndef RUN_TRIANGLES_H
#define RUN_TRIANGLES_H

#include "run/run.h"

/* For a STEP_COMPARE. It refuses a matrix whose other triangle was plainly meant, and warns of one
 * that is not symmetric, or not triangular, as the step needs it to be. */
bool triangles_review(Run *run, const Step *step, Error *error);

#endif
