/* The steps of a run, and the files between them. The same list gives the disk space that is
 * checked, what --dry-run prints, and what is then done. */
#ifndef RUN_ROUTE_H
#define RUN_ROUTE_H

#include "plan/plan.h"
#include "run/job.h"

typedef enum {
    STEP_IMPORT,  /* text to binary */
    STEP_CONVERT, /* binary to the kernel's type */
    STEP_CENTER,
    STEP_CHECK,   /* for NaN and infinity */
    STEP_COMPARE, /* the two triangles */
    STEP_COPY,
    STEP_KERNEL,
    STEP_REVIEW, /* the result, and finish its diagonal */
    STEP_DELIVER,
    STEP_RESIDUAL, /* --check */
    STEP_EXPORT
} StepKind;

/* A file is made by the first step that writes it, and a scratch file goes after its last use. */
typedef struct Step {
    StepKind kind;
    const char *name;
    Matrix *from, *beside, *to; /* any may be null */
    const Input *input;         /* that is imported, or compared */
    Demand demand;              /* of `from` */
    bool mirror;                /* whether the matrix is, or is made, symmetric */
} Step;

typedef struct {
    Matrix matrix;
    int64_t bytes; /* the most that it takes on disk */
} Stop;

enum { MOST_STEPS = 16 };

typedef struct {
    Step step[MOST_STEPS];
    Stop stop[MOST_STEPS];
    size_t steps, stops;
    Matrix *output;
    const Matrix *unchecked; /* an input that is searched for NaN only if the result shows one */
} Route;

/* The route must not move. `folder` is for scratch files. */
void route_plan(Job *job, const Plan *plan, const char *folder, Route *route);

bool route_uses_after(const Route *route, const Step *step, const Matrix *matrix);

/* The most bytes at any one time. */
typedef struct {
    int64_t output, scratch, both;
} Space;

Space route_space(const Route *route);

#endif
