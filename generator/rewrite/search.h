/* Finds the nests of a file, and tries each. */
#ifndef REWRITE_SEARCH_H
#define REWRITE_SEARCH_H

#include "rewrite/nest.h"
#include "rewrite/source/regions.h"

typedef struct {
    CXCursor function;
    unsigned line;
    bool is_kernel; /* then it has a replacement, and otherwise a refusal */
    Refusal refusal;
    Replacement replacement;
    size_t kernel; /* its index among the file's, once those are made */
} Finding;

static inline bool finding_needs_kernel(const Finding *finding)
{
    return finding->is_kernel && !finding->replacement.is_too_small;
}

/* In the order of the text. */
typedef struct {
    Finding *at;
    size_t count;
} Findings;

Findings search_regions(const File *file, const Regions *regions, const Options *options);

/* Of the loops that it leaves alone, it gives only those that look like a kernel's. */
Findings search_everywhere(const File *file, const Options *options);

void findings_free(Findings *findings);

#endif
