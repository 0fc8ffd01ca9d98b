/* Where a nest stands in the text, and whether text can be put around it. */
#ifndef REWRITE_SOURCE_SITE_H
#define REWRITE_SOURCE_SITE_H

#include "rewrite/refusal.h"
#include "rewrite/source/macros.h"

/* A file in all three views, and the calls in it. */
typedef struct {
    Unit unit;
    Tokens tokens;
    Macros macros;
    Cursors calls;
} File;

/* The children [first, last) of `parent`, which are loops. */
typedef struct {
    CXCursor function, parent;
    Cursors siblings;
    size_t first, last;
} Nest;

unsigned nest_line(const Nest *nest);

/* The text that holds the nest and nothing else, with its loop hints and its last semicolon. */
bool site_find(const File *file, const Nest *nest, SourceRange *site, Refusal *refusal);

/* Whether an OpenMP or OpenACC pragma stands before it, whether or not clang heeds that. */
bool site_is_parallel(const File *file, CXCursor statement);

#endif
