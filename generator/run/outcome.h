/* What a run has done, or would need, for the reports. */
#ifndef RUN_OUTCOME_H
#define RUN_OUTCOME_H

#include "plan/ranks/distribution.h"
#include "tg_store.h"

typedef struct {
    int64_t row;  /* from 1; or 0 if there is none */
    double ratio; /* to the diagonal element that it came from */
} LeastPivot;

/* What the pass for an input's statistics has found. */
typedef struct {
    bool taken;
    int64_t filled;   /* missing values */
    int64_t constant; /* rows or columns that are constant or empty, and add nothing */
} Tally;

typedef struct {
    tg_counters counted; /* over all ranks; the peak is the largest */
    uint64_t sent;
    RankCost *by_rank; /* as each rank counted it, or null */
    uint64_t bytes_read, bytes_written;
    bool scratch; /* whether a scratch file was used */
    double seconds;
    int info;        /* the position of a failing pivot or of a divisor's zero, from 1; or 0 */
    bool has_logdet; /* whether the kernel reads or makes a Cholesky factor */
    double logdet;
    LeastPivot least_pivot;
    Tally tally;
    bool resumes;
    double kept_share; /* of the kernel's arithmetic, that an earlier run had done */
    bool checked;
    double residual; /* scaled, if it was checked */
    int residual_limit;
} RunOutcome;

/* The most bytes of disk that are in use at any one time. */
typedef struct {
    int64_t output, scratch, both;
} DiskSpace;

#endif
