/* What a run says of the triangle that it does not read. */
#ifndef RUN_TRIANGLES_H
#define RUN_TRIANGLES_H

#include "run/run.h"

/* Carries out a ROUTE_COMPARE_TRIANGLES step. It refuses a matrix whose other triangle was plainly
 * meant, and warns of one that is not symmetric, or not triangular, as the operand should be. */
bool triangles_review(Run *run, const RouteStep *step, Error *error);

/* A line to add to a message about a triangular operand that looks wrong. It may be empty. The
 * caller frees it. */
char *triangles_advise(const Kernel *kernel, int operand);

#endif
