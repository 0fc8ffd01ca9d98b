/* Finds the nests of a file, and tries each. */
#ifndef REWRITE_SEARCH_H
#define REWRITE_SEARCH_H

#include "rewrite/nest.h"
#include "rewrite/source/regions.h"

/* A nest that is left alone has a refusal, and no replacement. */
typedef struct {
    CXCursor function;
    unsigned line;
    Refusal refusal;
    Replacement replacement;
} Finding;

/* In the order of the text. */
typedef struct {
    Finding *at;
    size_t count;
} Findings;

/* Free the findings either way. */
bool search_regions(const File *file, const Regions *regions, const Options *options,
                    Findings *findings, Error *error);
void findings_free(Findings *findings);

#endif
