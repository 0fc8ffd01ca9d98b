/* What the command line asks of a run, besides its problem. */
#ifndef RUN_REQUEST_H
#define RUN_REQUEST_H

#include "formats/element.h"
#include "formats/table.h"
#include "tg_store.h"

typedef enum { CENTER_NONE, CENTER_ROWS, CENTER_COLUMNS } Center;

typedef enum { MISSING_REFUSED, MISSING_MEAN, MISSING_ZERO } Missing;

struct Run;
struct RouteStep;

/* The MPI ranks of a run, as the first of them sees them. */
typedef struct {
    int64_t ranks, most_on_a_machine;
    /* Does what call_kernel does, on all ranks. The first call also adds their counts to the run's
     * outcome. */
    bool (*call)(struct Run *run, const struct RouteStep *step, double shift, tg_call *call,
                 int *status, Error *error);
} RankGroup;

typedef struct {
    const RankGroup *group; /* or null */
    /* The file of each operand. It is null for the one that beta scales, which is the output. */
    const char *input[MOST_OPERANDS];
    const char *output;
    const char *scratch; /* the folder; null for the output's */
    Dialect dialect;
    Element element;
    bool type_given, uplo_given;
    bool one_triangle;  /* leave zeros in the other triangle of a symmetric result */
    bool only_diagonal; /* write the result's diagonal, as a vector */
    Center center;
    Missing missing;
    bool scales;        /* each centred row or column, by its standard deviation */
    bool relationships; /* `run grm` */
    Answer names;       /* whether the output has them */
    double shift;
    bool check, direct, resumes;
    const char *settings; /* with `resumes`: the words that shape the job, in a fixed order */
    int64_t io_rate;
} RunRequest;

#endif
