/* How far a run with --resume has come, and the file that says so. */
#ifndef RUN_STATE_H
#define RUN_STATE_H

#include "run/outcome.h"

/* The kernel has stored so many blocks. In the next, it is before that step of that loop. */
typedef struct {
    int64_t blocks, loop, step;
} KernelPlace;

/* What a run must have in common with the one that it goes on from. */
typedef struct {
    char *settings;
    uint64_t input[MOST_OPERANDS]; /* checksums of the files, with their lists */
    uint64_t code;                 /* and of the kernel and the route */
} Fingerprint;

typedef struct {
    Fingerprint fingerprint;
    int64_t budget, threads, planned_rate; /* as the first run chose them */
    int64_t serial;                        /* of this checkpoint */
    int64_t steps;                         /* of the route, that are done */
    KernelPlace place;
    double multiply_adds; /* that are done */
    RunOutcome outcome;   /* only what the steps that are done have found out */
} RunState;

/* The caller frees the text. */
char *state_format(const RunState *state);

/* Returns null, or what is wrong with the text. Free the state either way. */
const char *state_parse(const char *text, size_t length, RunState *state);

void state_free(RunState *state);

#endif
