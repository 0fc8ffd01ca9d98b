/* From one nest to the call that can stand in for it. */
#ifndef REWRITE_NEST_H
#define REWRITE_NEST_H

#include "commands/options.h"
#include "rewrite/source/site.h"

typedef struct {
    SourceRange site;
    Problem problem;   /* its N or M is -1 if that is no constant; its budget is not yet settled */
    bool is_too_small; /* for the kernel to gain, at any of its sizes */
    Text recognised;   /* in words */
    Text sizes;        /* the conditions on those, for the report */
    Text conditions;   /* see guard/condition.h; they are evaluated before the arguments */
    Text arguments;
    Text last_values;
    Settings fixed; /* the sizes that have one value */
} Replacement;

/* False if it is left alone. Free the replacement either way. */
bool nest_replace(const File *file, const Nest *nest, const Options *options,
                  Replacement *replacement, Refusal *refusal);
void replacement_free(Replacement *replacement);

#endif
