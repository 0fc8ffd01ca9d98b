/* What the parts of the verifier share. Each claim is put as "this set of violations is empty". */
#ifndef VERIFY_PROOF_H
#define VERIFY_PROOF_H

#include "base/polyhedra.h"
#include "plan/usage.h"
#include "verify/parsed.h"

typedef struct {
    isl_ctx *ctx;
    const Plan *plan;
    Error *error;
    const PlanUsage *usage; /* These two are for the proof of a plan. */
    ParsedSets *parsed;
} Proof;

/* Says that the plan is illegal, and why. Returns false. */
PRINTF_LIKE(2) bool proof_refuse(const Proof *proof, const char *format, ...);

/* Says that isl gave no answer. Returns false. */
bool proof_abandon(const Proof *proof);

/* True only if `violations`, which it takes, is proved empty. Otherwise `*witness` is one of them,
 * for the caller to explain and free; or null, and the proof has been abandoned. */
bool proof_none(const Proof *proof, isl_union_set *violations, isl_point **witness);

/* Refuses unless `violations`, which it takes, is empty. They are tuples of named things, such as
 * [call -> instance]; `format` has a %s for each of up to four, in order. */
bool proof_require_none(const Proof *proof, isl_union_set *violations, const char *format);

/* Refuses if `times` gives anything two times. */
bool proof_runs_once(const Proof *proof, isl_union_map *times);

/* Frees the context. An error anywhere voids `legal`, even if every later query seemed to succeed.
 */
bool proof_close(const Proof *proof, bool legal);

/* The words that the plan declares, over all ranks; and the least of that and the budget. */
int64_t proof_workspace(const Proof *proof);
int64_t proof_room(const Proof *proof);

/* A block of `words` must fit both the budget and the workspace that the plan declares. */
bool proof_fits(const Proof *proof, int64_t words, const char *block);

#endif
