/* From one nest to the call that can stand in for it. */
#ifndef REWRITE_NEST_H
#define REWRITE_NEST_H

#include "commands/options.h"
#include "emit/rewritten.h"
#include "rewrite/source/site.h"

typedef struct {
    SourceRange site;
    Plan *plan;
    ProgramArrays arrays;
    Text recognised; /* in words */
    Text conditions; /* see guard/condition.h; they are evaluated before the arguments */
    Text arguments;
    Settings sizes, counters; /* what the guard checks, and what the loops would leave */
} Replacement;

/* False if it is left alone, or with `error` set if no kernel can be planned for it. Free the
 * replacement either way. */
bool nest_replace(const File *file, const Nest *nest, const Options *options,
                  Replacement *replacement, Refusal *refusal, Error *error);
void replacement_free(Replacement *replacement);

#endif
