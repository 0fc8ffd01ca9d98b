/* A match in the program's own names: as the arguments of a kernel's entry, and in words. */
#ifndef REWRITE_CALL_H
#define REWRITE_CALL_H

#include "rewrite/match/match.h"

typedef struct {
    const Match *match;
    const Scop *scop;
    isl_pw_aff *
        *span; /* for each of the model's arrays: of the positions that are touched; or null */
} Call;

/* Requires that the strides of the flat arrays keep their lines apart, so it comes after all that
 * is judged at the sample. Free the call either way. */
bool call_prepare(const Scop *scop, Pool *pool, const Match *match, Call *call);
void call_free(Call *call);

/* Adds the conditions on the arrays. They evaluate the arguments, so they follow those on the
 * sizes.
 */
void call_guard(const Call *call, Text *guard);

void call_arguments(const Call *call, Text *arguments);
void call_describe(const Match *match, Text *text);

#endif
