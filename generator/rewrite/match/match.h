/* Recognises SYRK and Cholesky by what a nest computes. */
#ifndef REWRITE_MATCH_MATCH_H
#define REWRITE_MATCH_MATCH_H

#include "emit/rewritten.h"
#include "rewrite/match/terms.h"

/* ± a scale, or ±1 if that has no node. */
typedef struct {
    bool negative;
    Scale scale;
    bool zero;
} Coefficient;

typedef struct {
    const Kernel *kernel;
    Type type;
    int64_t n, m;
    bool upper;
    const Array *source, *result; /* which are the same in a Cholesky that works in place */
    ProgramArrays arrays;
    Coefficient alpha, beta;
} Match;

/* True only if the nest writes one triangle of one matrix, with exactly the kernel's terms. */
bool match_find(const Scop *scop, unsigned line, Match *match, Refusal *refusal);

#endif
