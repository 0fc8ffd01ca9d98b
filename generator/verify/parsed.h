/* Conditions that a proof has read from text. It asks for most of them several times, and reading
 * takes longer than reasoning. */
#ifndef VERIFY_PARSED_H
#define VERIFY_PARSED_H

#include "base/polyhedra.h"

typedef struct {
    char *text;
    isl_basic_set *set;
} ParsedSet;

/* Zero is empty. */
typedef struct {
    ParsedSet *at;
    size_t count;
} ParsedSets;

/* The positions [i, j, p] that meet the conditions, which are joined by " and " and have no
 * brackets. The caller frees the set. */
isl_union_set *parsed_positions(ParsedSets *parsed, isl_ctx *ctx, const char *parameters,
                                const char *conditions);
void parsed_free(ParsedSets *parsed);

#endif
