/* A route is the steps of a run, and the files between them. The same list gives the disk space
 * that is checked, what --dry-run prints, and what is then done. */
#ifndef RUN_ROUTE_H
#define RUN_ROUTE_H

#include "plan/plan.h"
#include "run/job.h"
#include "run/outcome.h"

typedef enum {
    ROUTE_IMPORT,  /* from text to binary */
    ROUTE_CONVERT, /* from binary to the kernel's type */
    ROUTE_STATISTICS,
    ROUTE_CHECK_INPUT, /* for NaN and infinity */
    ROUTE_COMPARE_TRIANGLES,
    ROUTE_READ_DIVISOR, /* its diagonal */
    ROUTE_COPY,         /* all of a matrix, or one triangle */
    ROUTE_KERNEL,
    ROUTE_INSPECT_RESULT, /* for overflow and small pivots, after any shift */
    ROUTE_RESIDUAL,       /* --check */
    ROUTE_TAKE_DIAGONAL,
    ROUTE_EXPORT /* from binary to text, or to a packed triangle */
} RouteStepKind;

/* Any of its matrices may be null. */
typedef struct RouteStep {
    RouteStepKind kind;
    const char *name;
    Matrix *from, *to;
    /* For the kernel and the steps that judge its result. If the kernel's last operand is null,
     * then `to` already holds it, or it is not read. */
    Matrix *operand[MOST_OPERANDS];
    Matrix *diagonal; /* the result's, before any shift, for a step that may be done twice */
    int input;        /* the operand that a step before the kernel works on */
    MatrixPart part;
    bool mirror; /* whether the other triangle is, or is made, the mirror image of `part` */
} RouteStep;

/* A file is made by the first step that writes it, and a scratch file goes after its last use. */
typedef struct {
    Matrix matrix;
    MatrixPart written; /* the rest of the file is holes */
    int64_t bytes;      /* the most that it takes on disk */
} RouteFile;

/* An operand takes up to five steps before the kernel, and the result up to nine. */
enum { MOST_ROUTE_STEPS = 5 * MOST_OPERANDS + 9 };

typedef struct {
    RouteStep step[MOST_ROUTE_STEPS];
    RouteFile file[MOST_ROUTE_STEPS];
    Matrix standardised[MOST_OPERANDS]; /* where an input is */
    size_t steps, files;
    Matrix *output;
    /* The inputs that are searched for NaN only if the result shows one. The others are null. */
    const Matrix *unchecked[MOST_OPERANDS];
} Route;

/* The route must not move. */
void route_plan(Job *job, const Plan *plan, Route *route);

bool route_uses_after(const Route *route, const RouteStep *step, const Matrix *matrix);
DiskSpace route_space(const Route *route);

/* The names of the steps, with commas. The caller frees the result. */
char *route_describe(const Route *route);

#endif
