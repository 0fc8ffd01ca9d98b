/* The work that a step runs, as a set of positions [i, j, p] whose bounds are isl's parameters.
 * What the templates do for each kind of block is stated here, and is the trusted part of the
 * proof. A design counts as one block on its whole triangle, which is proved apart. */
#ifndef VERIFY_WORK_H
#define VERIFY_WORK_H

#include "verify/proof.h"

/* Each range's ends, as the names of parameters. Null is 0. */
typedef struct {
    const char *edge[RANGE_COUNT][2];
    const char *parameters; /* all of those names, with commas */
    const char *given;      /* what is known of them */
} SymbolicScope;

const char *symbolic_edge(const SymbolicScope *scope, Edge edge);
SymbolicScope symbolic_bind(SymbolicScope scope, RangeName range, const char *first,
                            const char *last);

/* The scope inside one tile of a nest. A strip's trapezoid is taken to be its triangle alone. */
SymbolicScope symbolic_tile(SymbolicScope scope, const Step *nest, const char *first,
                            const char *last);

/* The scope inside a STEP_CALL. */
SymbolicScope symbolic_call(const SymbolicScope *scope, const Step *call);

/* What is known once the step has passed its guard. The caller frees the text. */
char *symbolic_guard(const SymbolicScope *scope, const Step *step);

/* A nest is taken as one tile. The proof shows that any other tiling runs the same. */
isl_union_set *work_of_step(const Proof *proof, const Step *step, SymbolicScope scope);

/* The parts of a block's work whose sources come from the stores, and that finish it. */
isl_union_set *work_streamed(const Proof *proof, const Step *step, const SymbolicScope *scope);
isl_union_set *work_finishing(const Proof *proof, const Step *step, const SymbolicScope *scope);

/* [i, j, p] -> the words that a block of that kind reads there, and the word that it writes. */
isl_union_map *work_reads(const Proof *proof, const Block *block);
isl_union_map *work_writes(const Proof *proof, const Block *block);

#endif
