/* The parts of a file in which nests are sought. */
#ifndef REWRITE_SOURCE_REGIONS_H
#define REWRITE_SOURCE_REGIONS_H

#include "commands/options.h"
#include "rewrite/source/site.h"

typedef struct {
    SourceRange *at;
    size_t count;
} Regions;

/* Each of the functions, or if none is named, each scop. The caller frees `at` either way. */
bool regions_find(const File *file, const Names *functions, Regions *regions, Error *error);

bool regions_hold(const Regions *regions, SourceRange span);

#endif
