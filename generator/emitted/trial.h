/* One run of a compiled kernel on a fixture, and the check of all that it did. */
#ifndef EMITTED_TRIAL_H
#define EMITTED_TRIAL_H

#include "emitted/fixture.h"
#include "run/kernel.h"

typedef enum { ON_TRACED_STORES, ON_MEMORY_STORES, ON_ARRAYS } TrialPath;

/* An element of a diagonal that is changed so that the kernel must stop there. */
typedef struct {
    int64_t position; /* counted from 1; or 0 for none */
    double value;     /* of the pivot there. A divisor gets zero, there and at its end. */
} TrialDamage;

typedef struct {
    const Plan *plan;
    const Compiled *compiled;
    const Fixture *fixture;
    TrialPath path;
    bool is_as_planned;       /* the same scalars are zero, so the plan's counts hold */
    bool result_apart;        /* it is written to a store of its own */
    bool without_workspace;   /* the kernel must allocate one */
    int64_t failing_transfer; /* of the first rank, counted from 1; or 0 */
    TrialDamage damage;
} KernelTrial;

/* Rejects the kernel if it does anything wrong. Returns the first rank's traced transfers. */
int64_t trial_run(const KernelTrial *trial);

#endif
