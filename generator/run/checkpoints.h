/* Follows a kernel's call for --resume: leaves out what an earlier run did, and now and then keeps
 * what this one has done. */
#ifndef RUN_CHECKPOINTS_H
#define RUN_CHECKPOINTS_H

#include "run/kept.h"
#include "run/route.h"
#include "run/undo.h"
#include "tg_resume.h"

typedef struct {
    tg_resume resume;
    Kept *kept;
    const Matrix *result;
    KernelPlace from, now;
    void *resident;
    size_t resident_bytes;
    double multiply_adds, all_multiply_adds;
    double due;          /* the time of the next, at the latest */
    int64_t most_logged; /* bytes, after which the next block's end is one */
    UndoLog log;         /* whose descriptor is -1 if the kernel needs none */
    Error error;
} Checkpoints;

/* `store` is the result's, which it rolls back, and may stand in front of. The struct must not
 * move. End it either way. */
bool checkpoints_begin(Checkpoints *it, Kept *kept, const Plan *plan, const RouteStep *step,
                       tg_store *store);

/* Reports any failure of its own. */
bool checkpoints_end(Checkpoints *it, Error *error);

/* The most disk that they take. */
int64_t checkpoints_bytes(const Plan *plan);

#endif
