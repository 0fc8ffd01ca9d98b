/* Bounds the work that isl spends on one nest. Past the bound, each of its functions fails. */
#ifndef REWRITE_MODEL_EFFORT_H
#define REWRITE_MODEL_EFFORT_H

#include <isl/ctx.h>
#include <stdbool.h>

/* Only one such context may exist at a time. */
isl_ctx *bounded_context(void);
void bounded_context_free(isl_ctx *ctx);

bool effort_is_spent(isl_ctx *ctx);

#endif
