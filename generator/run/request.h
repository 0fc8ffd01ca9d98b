/* What the command line asks of a run, besides its problem. */
#ifndef RUN_REQUEST_H
#define RUN_REQUEST_H

#include "formats/element.h"
#include "formats/table.h"
#include "tg_store.h"

typedef enum { CENTER_NONE, CENTER_ROWS, CENTER_COLUMNS } Center;

struct Run;
struct RouteStep;

/* The ranks of which this process is the first. */
typedef struct {
    int64_t ranks, most_on_a_machine;
    /* As call_kernel, on all of them. The first call counts into the run's outcome too. */
    bool (*call)(struct Run *run, const struct RouteStep *step, double shift, tg_call *call, int *status,
                 Error *error);
} Crew;

typedef struct {
    const Crew *crew; /* or null */
    const char *input, *right_sides, *output;
    const char *scratch; /* the folder; null for the output's */
    Dialect dialect;
    Element element;
    bool type_given, uplo_given;
    bool one_triangle; /* leave zeros in SYRK's other triangle */
    Center center;
    double shift;
    bool check, direct;
    int64_t io_rate;
} Request;

#endif
